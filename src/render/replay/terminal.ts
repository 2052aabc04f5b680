import { styleText } from 'node:util';
import type { Replay, Replayed } from '../../model/replay.js';
import { oneLine, shortened } from '../escape.js';
import { closingLines, outcomeOf, quieting, remarkOf, totalsByRule, totalWords, type RuleTotal } from './summary.js';

const TITLE_WIDTH = 56;
const COLOURS = { blocked: 'red', error: 'red', waiting: 'yellow', warned: 'yellow', passed: 'green' } as const;

const short = (commit: string): string => commit.slice(0, 7);

function changeLine(change: Replayed, colour: boolean): string {
  const outcome = outcomeOf(change);
  const word = colour ? styleText(COLOURS[outcome], outcome.padEnd(7)) : outcome.padEnd(7);
  const title = shortened(oneLine(change.title), TITLE_WIDTH).padEnd(TITLE_WIDTH);
  return `${short(change.head)}  ${word}  ${title}  ${oneLine(remarkOf(change))}`.trimEnd();
}

function ruleLines(total: RuleTotal): string {
  const { finding, head } = total.example;
  const example = `${short(head)} ${finding.path}:${finding.line}: ${finding.message}`;
  return `${oneLine(`${total.name} ${totalWords(total)}. The newest:`)}\n  ${oneLine(example)}`;
}

export function renderReplayText(replay: Replay, { colour }: { colour: boolean }): string {
  const totals = totalsByRule(replay);
  const settings = quieting(replay, totals).map(({ file, lines }) =>
    [oneLine(`To quiet what you do not want, put its line in ${file}:`), ...lines.map((line) => `  ${line}`)].join(
      '\n',
    ),
  );
  return [
    replay.changes.map((change) => changeLine(change, colour)).join('\n'),
    closingLines(replay).map(oneLine).join('\n'),
    totals.map(ruleLines).join('\n'),
    ...settings,
  ]
    .filter(Boolean)
    .join('\n\n');
}
