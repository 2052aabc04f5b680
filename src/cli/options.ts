import { Option, type Command } from 'commander';
import { Repository } from '../git/repository.js';

export interface CommonOptions<Format extends string = 'text' | 'json'> {
  repo?: string;
  format: Format;
}

export interface CommandDescription {
  /** The name and arguments, as in `impact <id>`. */
  usage: string;
  summary: string;
  /** Beyond `text` and `json`. */
  formats?: string[];
  examples: string[];
}

/** Adds a command with the options that all of them take. Its action imports anything heavy on first use. */
export function addCommand(program: Command, { usage, summary, formats = [], examples }: CommandDescription): Command {
  const format = new Option('--format <format>', 'how to print the result').choices(['text', 'json', ...formats]);
  return program
    .command(usage)
    .description(summary)
    .option('--repo <dir>', 'a work tree, a bare repository or a plain folder (default: the repository you are in)')
    .addOption(format.default('text'))
    .addHelpText('after', `\nExamples:\n${examples.map((example) => `  $ ${example}`).join('\n')}`);
}

export function openRepository({ repo }: { repo?: string }): Promise<Repository> {
  return Repository.open(repo ?? '.', { findRoot: repo === undefined });
}

export const junitOption = (): Option =>
  new Option('--junit <file>', 'test results as JUnit XML: a path or a glob, and repeatable').argParser(
    (file, earlier: string[] | undefined) => [...(earlier ?? []), file],
  );
