import { Command, CommanderError } from 'commander';
import { CannotJudge, messageOf, UnreadableFile } from '../model/errors.js';
import { VERSION } from '../model/version.js';
import { sourceStack } from '../render/stack.js';
import { EXIT, printError, showProgress } from './output.js';

const SERVERS = ['serve', 'lsp', 'mcp'];

const CLOSING_HELP = `
Examples:
  $ intent replay                      # see what the bot would have said of your last merges
  $ intent check                       # review your branch as the bot will
  $ intent init && intent bootstrap    # start on a repository with no specs

Exit 0 passes, 1 blocks, and 2 means that it could not judge.`;

/** Runs the command that the arguments name. */
export function runProgram(commands: ((program: Command) => void)[]): void {
  const program = new Command('intent')
    .description('Checks a pull request against the specs that it serves.')
    .version(VERSION)
    .showHelpAfterError('Add --help for the options.')
    .exitOverride()
    .addHelpText('after', CLOSING_HELP);
  // Each command that ends prints something, which takes the line away.
  program.hook('preAction', (_, command) => {
    if (!SERVERS.includes(command.name())) showProgress('Reading the repository…');
  });
  for (const register of commands) register(program);

  // Node's own exit code for a crash is 1, which would read as a verdict.
  process.on('uncaughtException', (error) => {
    printError(sourceStack(error));
    process.exit(EXIT.cannotJudge);
  });

  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });

  program.parseAsync().catch((error: unknown) => {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? EXIT.pass : EXIT.cannotJudge;
    } else {
      const isExpected = error instanceof CannotJudge || error instanceof UnreadableFile;
      printError(isExpected || !(error instanceof Error) ? messageOf(error) : sourceStack(error));
      process.exitCode = EXIT.cannotJudge;
    }
  });
}
