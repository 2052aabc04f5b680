import type { Command } from 'commander';
import { registerCompat } from './compat.js';
import { registerIndex } from './index-graph.js';

/** Every command, in the order of `--help`. */
export const COMMANDS: ((program: Command) => void)[] = [registerIndex, registerCompat];
