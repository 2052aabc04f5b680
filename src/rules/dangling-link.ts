import type { Graph } from '../graph/graph.js';
import { unique, uniqueBy } from '../model/collections.js';
import { quoted, type Problem } from '../model/finding.js';
import type { Edge } from '../model/graph.js';
import { nearest } from '../model/words.js';
import type { Rule } from './rule.js';

// Each guess reads every id.
const MOST_GUESSES = 200;

const withoutPadding = (id: string): string => id.toLowerCase().replace(/(?<!\d)0+(?=\d)/g, '');
const kindOf = (id: string): string => id.toLowerCase().replace(/[-:].*$/, '');

const NUMBERED_ID = /^[a-z]+-\d+$/i;
const digitsOf = (id: string): string =>
  unique(id.match(/[1-9]/g) ?? [])
    .sort()
    .join('');

/** The id that someone probably meant. The same number with other padding is the best guess. */
export function likelyId(graph: Graph, written: string): string | undefined {
  const ids = [...graph.nodes.keys()].filter((id) => id.includes('#') === written.includes('#'));
  const sameNumber = ids.find((id) => withoutPadding(id) === withoutPadding(written));
  const sameKind = ids.filter((id) => kindOf(id) === kindOf(written));
  const candidates = sameKind.length > 0 ? sameKind : ids;
  // Every number is a few keys from every other, so only a swapped or repeated digit is taken for a slip.
  const isPlausible = (id: string): boolean => !NUMBERED_ID.test(written) || digitsOf(id) === digitsOf(written);
  return sameNumber ?? nearest(written, candidates.filter(isPlausible));
}

function problemOf(graph: Graph, edge: Edge, mayGuess: boolean): Problem {
  const [missing, linking] = graph.get(edge.dst) ? [edge.src, edge.dst] : [edge.dst, edge.src];
  const guess = mayGuess ? likelyId(graph, missing) : undefined;
  return {
    message: `${quoted(linking)} links to ${quoted(missing)}, which does not exist.`,
    fix: guess
      ? `Did you mean ${quoted(guess)}? If not, add it or remove the link.`
      : `Add ${quoted(missing)}, or remove the link.`,
    path: edge.path,
    line: edge.line,
    node: linking,
    subject: missing,
    // A task's own id may be a position, which moves.
    key: `${graph.get(linking)?.parent ?? linking} ${missing}`.toLowerCase(),
    atMost: edge.confidence < 1 ? 'warn' : undefined,
  };
}

export const danglingLink: Rule = {
  name: 'dangling-link',
  firesWhen: 'A link names an id that does not exist, also because the pull request removes it.',
  why: 'Impact, owners and gates follow links, and stop short at a broken one.',
  level: 'block',
  group: 'graph',
  holdsAfterMerge: true,
  onTree({ graph }) {
    const broken = graph.dangling.filter((edge) => !edge.external);
    // The Links section comes after the prose, and is the better place to point at.
    const labelledFirst = broken.toSorted((a, b) => Number(a.type === 'relates_to') - Number(b.type === 'relates_to'));
    const problems = labelledFirst.map((edge, index) => problemOf(graph, edge, index < MOST_GUESSES));
    return uniqueBy(problems, ({ node, key }) => `${node} ${key}`);
  },
};
