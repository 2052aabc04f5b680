import { readText } from '../../git/snapshot.js';
import type { ChangeSet } from '../../change/change-set.js';
import { touchedFacts } from '../../trace/stated/changed-tags.js';
import type { Match } from './matcher.js';
import { quoted, type Problem } from '../../model/finding.js';
import type { Rule } from '../rule.js';

const FARTHEST_LINE = 60;

/** A requirement may run over many lines. A hub's files are not here, and then its first line must do. */
async function lineOfQuantity({ head }: ChangeSet, { statement, quantity }: Match): Promise<number> {
  const lines = (await readText(head.snapshot, statement.path))?.split('\n') ?? [];
  const own = lines.slice(statement.line - 1, statement.line + FARTHEST_LINE);
  return (
    statement.line +
    Math.max(
      0,
      own.findIndex((line) => line.includes(quantity.written)),
    )
  );
}

function excerptOf({ sentence, written }: Match['quantity']): string {
  const start = sentence.length > 160 ? Math.max(0, sentence.indexOf(written) - 100) : 0;
  return start > 0 ? `…${sentence.slice(start)}` : sentence;
}

async function problemOf(change: ChangeSet, match: Match): Promise<Problem> {
  const { value, quantity, statement } = match;
  const sign = value.role === 'comparison' ? value.operator : value.role === 'definition' ? '=' : '…';
  const place = `${statement.path}:${await lineOfQuantity(change, match)}`;
  return {
    message: `The code has ${quoted(`${value.name} ${sign} ${value.written}`)}, and ${quoted(statement.id)} says ${quoted(excerptOf(quantity))} (${quoted(place)}).`,
    fix: `Keep the code to ${quoted(quantity.written)}, or change the requirement in this pull request.`,
    path: value.path,
    line: value.line,
    node: statement.proposal ?? statement.id,
    key: [value.path, value.name, value.amount, statement.id, quantity.written].join(' '),
  };
}

export const valueMismatch: Rule = {
  name: 'value-mismatch',
  firesWhen: 'A number in code and a requirement about the same thing disagree.',
  why: 'One of the two is wrong, and tests that were written from the code will not show it.',
  level: 'warn',
  group: 'drift',
  async onChange(change) {
    if (change.head.graph.nodes.size === 0) return [];
    const { after } = await touchedFacts(change);
    const hasNumbers = [...after.values()].some(({ values }) => values.length > 0);
    const editsRequirements = [...change.diff.added, ...change.diff.changed.map((each) => each.after)].some(
      ({ type, deltas }) => type === 'requirement' || deltas,
    );
    if (!hasNumbers && !editsRequirements) return [];
    const { valueMismatches } = await import('./mismatches.js');
    return Promise.all((await valueMismatches(change)).map((match) => problemOf(change, match)));
  },
};
