import { InvalidArgumentError, type Command } from 'commander';
import { addCommand } from '../options.js';
import type { Options } from '../replay.js';

const USUAL_CHANGES = 20;
const MOST_CHANGES = 1000;

function asCount(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MOST_CHANGES) return Number(text);
  throw new InvalidArgumentError(`Give a number from 1 to ${MOST_CHANGES}.`);
}

export function registerReplay(program: Command): void {
  addCommand(program, {
    usage: 'replay [BRANCH]',
    summary: 'Show what the bot would have said about the last merged changes. It changes nothing.',
    examples: ['intent replay', 'intent replay --last 50 --out replay.html', 'intent replay --policy my-new-config'],
  })
    .option('--last <number>', 'how many changes to review', asCount, USUAL_CHANGES)
    .option('--out <file>', 'also save one HTML page with every comment')
    .option('--policy <revision>', 'take config, gates and owners from this commit (default: those of the day)')
    .action(async (branch: string | undefined, options: Options) =>
      (await import('../replay.js')).runReplay(branch, options),
    );
}
