import type { Command } from 'commander';
import { verdictOf } from '../../model/verdict.js';
import { titleOf } from '../../render/comment.js';
import { findingSections } from '../../render/comment/findings.js';
import { renderSarif } from '../../render/sarif.js';
import { renderLintText } from '../../render/text.js';
import { lint } from '../../review/run-rules.js';
import { loadFrom } from '../../local/load.js';
import { addCommand, openRepository, type CommonOptions } from '../options.js';
import { EXIT, print, printJson, wantsColour } from '../output.js';

export function registerLint(program: Command): void {
  addCommand(program, {
    usage: 'lint',
    summary: 'Run the graph rules on the whole tree, old findings included.',
    formats: ['markdown', 'sarif'],
    examples: ['intent lint', 'intent lint --repo ../other --format json'],
  })
    .option('--rev <revision>', 'read this commit in place of the work tree')
    .action(async (options: CommonOptions<'text' | 'json' | 'markdown' | 'sarif'> & { rev?: string }) => {
      const intent = await loadFrom(await openRepository(options), options.rev, { readsArchives: false });
      const judgement = { findings: await lint(intent), gates: [], mode: intent.config.mode };
      intent.cache.save();
      const { findings, mode } = judgement;
      const verdict = mode === 'report' ? 'pass' : verdictOf(judgement);

      if (options.format === 'text')
        print(renderLintText(findings, intent.graph.nodes.size, { colour: wantsColour() }));
      else if (options.format === 'markdown') {
        const layout = { commits: { head: '', merge_base: '' }, mostItems: Infinity, offersWaivers: false };
        print([titleOf(judgement), ...findingSections(judgement, layout)].filter(Boolean).join('\n\n'));
      } else
        printJson(options.format === 'sarif' ? await renderSarif(judgement) : { version: '1.0', verdict, findings });
      process.exitCode = verdict === 'pass' ? EXIT.pass : EXIT.block;
    });
}
