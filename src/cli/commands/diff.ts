import type { Command } from 'commander';
import { changeSections } from '../../render/comment/changes.js';
import { diffPicture } from '../../render/mermaid.js';
import { diffLines } from '../../render/text.js';
import { describeDiff } from '../../review/describe-diff.js';
import { cacheOptions } from '../../local/load.js';
import { addCommand, openRepository, type CommonOptions } from '../options.js';
import { print, printJson, wantsColour } from '../output.js';
import { parseRange } from '../../local/range.js';

const NO_CHANGE = 'The intent has not changed.';

export function registerDiff(program: Command): void {
  addCommand(program, {
    usage: 'diff [BASE..HEAD]',
    summary: 'Show what changed in the intent since the merge base, and judge nothing.',
    formats: ['markdown', 'mermaid'],
    examples: ['intent diff main..my-branch', 'intent diff v1.0..v2.0 --format markdown'],
  }).action(async (range: string | undefined, options: CommonOptions<'text' | 'json' | 'markdown' | 'mermaid'>) => {
    const { openChange } = await import('../../review/review.js');
    const repository = await openRepository(options);
    const { change, commits, reader } = await openChange({
      repository,
      ...(await parseRange(repository, range)),
      ...cacheOptions(repository),
    });
    const view = describeDiff(change);
    reader.cache.save();

    if (options.format === 'json') {
      const { riskFlags } = await import('../../review/risk-flags.js');
      const { diff, changes, progress } = view;
      printJson({ version: '1.0', ...diff, risk_flags: await riskFlags(change), changes, progress });
    } else if (options.format === 'markdown') {
      const layout = { commits: { head: commits.head, merge_base: commits.mergeBase }, mostItems: Infinity };
      print(changeSections(view, layout).filter(Boolean).join('\n\n') || NO_CHANGE);
    } else if (options.format === 'mermaid') print(diffPicture(view, []) ?? 'flowchart LR');
    else print(diffLines(view, { colour: wantsColour() }).join('\n') || NO_CHANGE);
  });
}
