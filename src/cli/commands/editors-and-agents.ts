// The commands for editors and coding agents.
import { resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { loadFrom } from '../../local/load.js';
import { addCommand, openRepository, type CommonOptions } from '../options.js';
import { print, printJson, showProgress } from '../output.js';
import { fromWhereUserStands } from '../paths.js';

const SMALLEST_BUDGET = 500;

function asBudget(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= SMALLEST_BUDGET) return Number(text);
  throw new InvalidArgumentError(`Give a number of characters, at least ${SMALLEST_BUDGET}.`);
}

export function registerContext(program: Command): void {
  addCommand(program, {
    usage: 'context <PATH|ID>',
    summary: 'Print the requirements, decisions, gates and allowed dependencies that govern a file or a task.',
    examples: ['intent context src/users/sign-in.ts', "intent context 'SPEC-0042#T3' --budget 4000"],
  })
    .option('--budget <characters>', 'the most to print (default: 8000)', asBudget)
    .action(async (name: string, options: CommonOptions & { budget?: number }) => {
      const [{ contextOf }, { renderContext }] = await Promise.all([
        import('../../queries/context.js'),
        import('../../render/context.js'),
      ]);
      const repository = await openRepository(options);
      showProgress('Reading the specs and the code…');
      const intent = await loadFrom(repository);
      const context = await contextOf(intent, fromWhereUserStands(repository, intent, name), {
        budget: options.budget,
        repository,
      });
      if (options.format === 'json') printJson({ version: '1.0', ...context });
      else print(renderContext(context));
    });
}

export function registerLsp(program: Command): void {
  addCommand(program, {
    usage: 'lsp',
    summary: 'Run the language server, for an editor.',
    examples: ['intent lsp --stdio'],
  })
    .option('--stdio', 'talk over standard input and output, which is the only way')
    .addOption(new Option('--clientProcessId <id>').hideHelp())
    .action(async ({ repo }: CommonOptions) => (await import('../../lsp/server.js')).serveLsp(repo && resolve(repo)));
}

export function registerMcp(program: Command): void {
  addCommand(program, {
    usage: 'mcp',
    summary: 'Run the read-only MCP server, for a coding agent.',
    examples: ['intent mcp --repo .'],
  }).action(async (options: CommonOptions) =>
    (await import('../../mcp/server.js')).serveMcp(await openRepository(options)),
  );
}
