import type { Command } from 'commander';
import { checkRange, type CheckOptions } from '../../local/check.js';
import { renderComment } from '../../render/comment.js';
import { renderSarif } from '../../render/sarif.js';
import { renderReportText } from '../../render/text.js';
import { addCommand, junitOption, openRepository, type CommonOptions } from '../options.js';
import { EXIT, print, printJson, wantsColour } from '../output.js';

export function registerCheck(program: Command): void {
  addCommand(program, {
    usage: 'check [BASE..HEAD]',
    summary: 'Review a change as the bot would: by default, the work tree against the default branch.',
    formats: ['markdown', 'sarif'],
    examples: [
      'intent check',
      'intent check main..my-branch --title "Build SPEC-0042"',
      "intent check --junit 'reports/**/*.xml'",
      'intent check --run-commands --format sarif > intent.sarif',
    ],
  })
    .option('--title <text>', "the pull request's title, which may cite a spec")
    .option('--body <text>', "the pull request's description")
    .option('--branch <name>', "the pull request's branch (default: the head's)")
    .option('--policy <revision>', 'take config, gates and owners from this commit (default: BASE)')
    .option('--run-commands', 'let command gates run their commands in the work tree')
    .addOption(junitOption())
    .action(
      async (
        range: string | undefined,
        options: CheckOptions & CommonOptions<'text' | 'json' | 'markdown' | 'sarif'>,
      ) => {
        const report = await checkRange(await openRepository(options), range, options);
        if (options.format === 'text') print(renderReportText(report, { colour: wantsColour() }));
        else if (options.format === 'markdown') print(renderComment(report));
        else printJson(options.format === 'sarif' ? await renderSarif(report) : report);
        process.exitCode = report.verdict === 'pass' ? EXIT.pass : EXIT.block;
      },
    );
}
