import { InvalidArgumentError, Option, type Command } from 'commander';
import { addCommand, junitOption } from '../options.js';
import type { ViewOptions } from '../view.js';

function portNumber(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError('It is no port number.');
  return Number(text);
}

export function registerView(program: Command): void {
  const port = new Option('--port <number>', 'the port on loopback (default: a free one)');
  addCommand(program, {
    usage: 'view [BASE..HEAD]',
    summary: 'Explore the map, a review, impact, traces and coverage in a browser.',
    examples: ['intent view', 'intent view main..my-branch', 'intent view --out intent.html'],
  })
    .option('--out <file>', 'write one HTML file that works offline, and serve nothing')
    .addOption(port.argParser(portNumber).conflicts('out'))
    .option('--title <text>', "the pull request's title, which may cite a spec")
    .addOption(junitOption())
    .action(async (range: string | undefined, options: ViewOptions) =>
      (await import('../view.js')).view(range, options),
    );
}
