import type { Command } from 'commander';
import { registerContext, registerLsp, registerMcp } from './editors-and-agents.js';
import { registerBootstrap } from './bootstrap.js';
import { registerCheck } from './check.js';
import { registerCompat } from './compat.js';
import { registerDiff } from './diff.js';
import { registerExplain } from './explain.js';
import { registerDoctor } from './doctor.js';
import { registerFmt } from './fmt.js';
import { registerIndex } from './index-graph.js';
import { registerInit } from './init.js';
import { registerIssues } from './issues.js';
import { registerLint } from './lint.js';
import { registerCoverage, registerDrift, registerImpact, registerTrace } from './questions.js';
import { registerNew } from './new.js';
import { registerReplay } from './replay.js';
import { registerServe } from './serve.js';
import { registerView } from './view.js';

/** Every command, in the order of `--help`. */
export const COMMANDS: ((program: Command) => void)[] = [
  registerReplay,
  registerCheck,
  registerDiff,
  registerLint,
  registerExplain,
  registerIndex,
  registerImpact,
  registerTrace,
  registerCoverage,
  registerDrift,
  registerCompat,
  registerIssues,
  registerInit,
  registerBootstrap,
  registerNew,
  registerFmt,
  registerContext,
  registerLsp,
  registerMcp,
  registerView,
  registerServe,
  registerDoctor,
];
