import type { Command } from 'commander';
import type * as Answers from '../answers.js';
import { addCommand, type CommandDescription } from '../options.js';

const answers = (): Promise<typeof Answers> => import('../answers.js');

const addQuestion = (program: Command, description: CommandDescription): Command =>
  addCommand(program, description).option('--rev <revision>', 'read this commit in place of the work tree');

export function registerImpact(program: Command): void {
  addQuestion(program, {
    usage: 'impact <id-or-path>',
    summary: 'Show the consumers, specs, gates, tests and owners that a change reaches.',
    formats: ['markdown', 'mermaid', 'dot'],
    examples: ['intent impact API-RENTALS-V1', 'intent impact services/rentals/ride.ts --format mermaid'],
  }).action(async (name: string, options: Answers.Options) => (await answers()).impact(name, options));
}

export function registerTrace(program: Command): void {
  addQuestion(program, {
    usage: 'trace [id-or-path]',
    summary: 'Go from a requirement down to its code and tests, or from a line up to why it exists.',
    formats: ['markdown', 'mermaid', 'dot', 'csv'],
    examples: ['intent trace SPEC-0001', 'intent trace src/ride.ts:12', 'intent trace --matrix --format csv'],
  })
    .option('--matrix', 'the table of all requirements, or of those of one spec')
    .action(async (name: string | undefined, options: Answers.Options) => (await answers()).trace(name, options));
}

export function registerCoverage(program: Command): void {
  addQuestion(program, {
    usage: 'coverage',
    summary: 'Count what has code, tests, specs, owners and gates, and list the orphans.',
    formats: ['markdown'],
    examples: ['intent coverage', 'intent coverage --format json'],
  }).action(async (options: Answers.Options) => (await answers()).coverage(options));
}

export function registerDrift(program: Command): void {
  addQuestion(program, {
    usage: 'drift',
    summary: 'Find, from git history, the specs and code that have moved apart.',
    formats: ['markdown'],
    examples: ['intent drift', 'intent drift --format markdown'],
  }).action(async (options: Answers.Options) => (await answers()).drift(options));
}
