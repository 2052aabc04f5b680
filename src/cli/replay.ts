// `intent replay`. It loads on first use.
import { replay } from '../local/replay.js';
import { CannotJudge } from '../model/errors.js';
import type { Replayed } from '../model/replay.js';
import { renderReplayText } from '../render/replay/terminal.js';
import { openRepository, type CommonOptions } from './options.js';
import { print, printJson, printNote, saveFile, showCount, wantsColour } from './output.js';

export interface Options extends CommonOptions {
  last: number;
  policy?: string;
  out?: string;
}

function publicChange({ base, head, title, report, error }: Replayed): object {
  const findings = report?.findings.filter(({ introduced }) => introduced) ?? [];
  return { base, head, title, verdict: report?.verdict ?? 'error', error, findings, touched: report?.touched ?? [] };
}

export async function runReplay(branch: string | undefined, options: Options): Promise<void> {
  const { last, policy, out } = options;
  const onProgress = showCount('Reviewed', 'changes');
  const result = await replay(await openRepository(options), { branch, last, policy, onProgress });
  const { changes, notes } = result;
  if (changes.length > 0 && changes.every(({ error }) => error))
    throw new CannotJudge(`No change could be reviewed. ${changes[0]!.error}`);

  if (options.format === 'json') printJson({ version: '1.0', changes: changes.map(publicChange), notes });
  else print(renderReplayText(result, { colour: wantsColour() }));
  if (out !== undefined) {
    saveFile(out, (await import('../render/replay/page.js')).renderReplayPage(result));
    printNote(`\nEvery comment is in ${out}.`);
  } else if (options.format === 'text' && changes.length > 0) {
    printNote('\nAdd `--out FILE` to read every comment in a browser, and `--last 100` to look further back.');
  }
}
