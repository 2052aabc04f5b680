// A requirement as its reader knows it: a statement, and scenarios that keep their lines.
import { readTexts } from '../git/snapshot.js';
import type { Intent } from '../graph/intent.js';
import { unique } from '../model/collections.js';
import type { Delta, Node } from '../model/graph.js';
import type { Wording } from '../model/report.js';
import { unwrapped, withoutLayout } from '../parsing/markdown/meaning.js';

type Written = Node | Delta;

const OPENS_A_STEP = /^\s*(?:[-*+|]|\d+[.)]|\**(?:GIVEN|WHEN|THEN|AND)\b)/;

/** Each item of a list, row of a table or paragraph, unwrapped. */
function stepsOf(lines: string[]): string[] {
  const steps: string[][] = [];
  for (const [at, line] of lines.entries()) {
    if (at === 0 || OPENS_A_STEP.test(line) || lines[at - 1]!.trim() === '') steps.push([]);
    steps.at(-1)!.push(withoutLayout(line));
  }
  return steps.map((step) => unwrapped(step).replace(/^- +/, '')).filter(Boolean);
}

function wordingOf(written: Written, lines: string[] | undefined): Wording {
  const { title, text = '', line, scenarios = [] } = written;
  if ('kind' in written && written.kind === 'scenario')
    return { text: '', scenarios: [{ name: title, steps: text.split('\n') }] };
  if (!lines || scenarios.length === 0) return { text: text || ('operation' in written ? '' : title), scenarios: [] };
  return {
    text: unwrapped(lines.slice(line, scenarios[0]!.line - 1).map(withoutLayout)),
    scenarios: scenarios.map(({ name, line: start, endLine }) => ({
      name,
      steps: stepsOf(lines.slice(start, endLine)),
    })),
  };
}

/** A node holds its meaning on one line, so the lines are read again from the few files that have scenarios. */
export async function wordingsIn({ snapshot }: Intent, all: Written[]): Promise<Map<Written, Wording>> {
  const texts = await readTexts(
    snapshot,
    unique(all.filter(({ scenarios }) => scenarios?.length).map(({ path }) => path)),
  );
  const withoutComments = (text: string): string =>
    text.replace(/^<!--[^]{0,2000}?-->/gm, (comment) => comment.replace(/.+/g, ''));
  const lines = new Map([...texts].map(([path, text]) => [path, withoutComments(text).split('\n')]));
  return new Map(all.map((written) => [written, wordingOf(written, lines.get(written.path))]));
}
