// What a model is shown: the requirements and the diff, with nothing sensitive in either.
import { structuredPatch } from 'diff';
import { masker } from '../code/sensitive/mask.js';
import { findPersonalData } from '../code/sensitive/personal-data.js';
import { findSecrets } from '../code/sensitive/secrets.js';
import { isSpec } from '../graph/components.js';
import { governingSpecs } from '../graph/governance.js';
import { uniqueBy } from '../model/collections.js';
import type { Node } from '../model/graph.js';
import { LIKELY } from '../trace/inferred/model.js';
import { touchedBy } from '../trace/touched.js';
import { GateError, type GateContext } from './check.js';
import { textsToScan } from './file-texts.js';

const MOST_CHARACTERS = 120_000;
const DIFF_MILLISECONDS = 5000;

export interface Evidence {
  criteria: Node[];
  /** The ids of those that only an inferred link ties to this code. */
  guessed: Set<string>;
  text: string;
  /** The lines of the head that the diff shows, by path. */
  shownLines: Map<string, Set<number>>;
}

const tooLarge = (): GateError =>
  new GateError(`the requirements and the diff pass the budget of ${MOST_CHARACTERS} characters`, {
    fix: 'Split the pull request.',
  });

/** The criteria of the cited specs, or of all that govern the code where none is cited. */
function criteriaFor({ change, nodes }: GateContext, paths: string[]): Node[] {
  const governing = [...paths.flatMap((path) => governingSpecs(change.head, path)), ...nodes.filter(isSpec)];
  const specs = uniqueBy(governing, ({ id }) => id);
  const cited = specs.filter((spec) => change.citesOrChanges(spec));
  return (cited.length > 0 ? cited : specs)
    .flatMap(({ id }) => change.head.graph.partsOf(id))
    .filter(({ type }) => type === 'requirement');
}

/** The requirements that the covered code is known or likely to touch. */
async function touchedCriteria({ change }: GateContext, paths: string[]): Promise<{ node: Node; isGuess: boolean }[]> {
  const { touched } = await touchedBy(change);
  return touched.flatMap(({ node: id, strength, confidence, code }) => {
    const node = change.head.graph.get(id);
    const isWanted = (strength === 'stated' || confidence >= LIKELY) && code.some(({ path }) => paths.includes(path));
    return node?.type === 'requirement' && isWanted ? [{ node, isGuess: strength === 'inferred' }] : [];
  });
}

const textOf = (criteria: Node[]): string =>
  criteria.map(({ id, text, title }) => `${id}: ${text ?? title}`).join('\n');

function numberedDiff(path: string, before: string, after: string): { text: string; lines: Set<number> } {
  const patch = structuredPatch(path, path, before, after, '', '', { context: 5, timeout: DIFF_MILLISECONDS });
  if (!patch) throw tooLarge();
  const lines = new Set<number>();
  const rows = patch.hunks.flatMap((hunk) => {
    let line = Math.max(1, hunk.newStart);
    return hunk.lines.map((row) => {
      lines.add(line);
      return `${/^[-\\]/.test(row) ? line : line++} ${row}`;
    });
  });
  return { text: [`FILE ${path}`, ...rows].join('\n'), lines };
}

export async function gatherEvidence(context: GateContext): Promise<Evidence> {
  const { change, files } = context;
  const paths = files
    .map(({ path }) => path)
    .filter((path) => !change.isIntentFile(path) && !/(?:lock\.(?:json|yaml)|\.lock|go\.sum)$/.test(path));
  const ofSpecs = criteriaFor(context, paths);
  const touched = (await touchedCriteria(context, paths)).filter(({ node }) => !ofSpecs.includes(node));
  const stated = [...ofSpecs, ...touched.filter(({ isGuess }) => !isGuess).map(({ node }) => node)];
  const guessed = touched.filter(({ isGuess }) => isGuess).map(({ node }) => node);
  const [before, after] = [
    await textsToScan(change.base.snapshot, paths, 'base'),
    await textsToScan(change.head.snapshot, paths, 'head'),
  ];
  const diffs = new Map(paths.map((path) => [path, numberedDiff(path, before.get(path) ?? '', after.get(path) ?? '')]));
  const diffText = [...diffs.values()].map((diff) => diff.text).join('\n\n');
  const requestFor = (nodes: Node[]): string =>
    `<criteria>\n${textOf(nodes)}\n</criteria>\n\n<diff>\n${diffText}\n</diff>`;
  // A guess must not be what passes the budget.
  const criteria = requestFor([...stated, ...guessed]).length > MOST_CHARACTERS ? stated : [...stated, ...guessed];
  const text = requestFor(criteria);
  if (text.length > MOST_CHARACTERS) throw tooLarge();

  for (const [path, content] of [...before, ...after, ['criteria', textOf(criteria)] as const]) {
    for (const { value } of [...(await findSecrets(content, path)), ...findPersonalData(content)])
      change.secrets.add(value);
  }
  return {
    criteria,
    guessed: new Set(guessed.map(({ id }) => id)),
    text: masker(change.secrets)(text),
    shownLines: new Map([...diffs].map(([path, { lines }]) => [path, lines])),
  };
}
