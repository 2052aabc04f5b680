// AD-SDLC: a PRD, an SRS and an SDS that trace to one another.
import { groupBy } from '../../model/collections.js';
import { quoted } from '../../model/finding.js';
import type { Node } from '../../model/graph.js';
import { Draft, resolved } from '../shared/draft.js';
import { fileSpec, type Page } from '../shared/folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { folderOf, nameOf, withoutExtension } from '../../model/paths.js';
import type { Source } from '../source.js';
import { AD_SDLC, readDocument } from './document.js';
import { SYNC_POINTS, syncPoints } from './sync-points.js';

const NUMBERED = /(?:^|\/)docs\/(?:(?:prd|srs|sds)\/)?(?:PRD|SRS|SDS)-\d{3}[^/]*$/i;
// Translations and the mirrors of a documentation site repeat every id.
const COPY = /\.[a-z]{2}\.md$|\/_media\//i;
const COVERED_BY = { FR: 'SF', SF: 'CMP' };

const setOf = (path: string): string => folderOf(path).replace(/\/(?:prd|srs|sds)$/i, '');
const numberOf = (node: Node): number => Number(node.label!.slice(-3));

function checkSet({ nodes, edges }: Reading): Reading {
  const draft = new Draft(AD_SDLC);
  const byKind = groupBy(
    nodes.filter((node) => node.parent),
    (node) => node.kind!,
  );
  const covered = new Set(edges.filter((edge) => edge.type === 'implements').map((edge) => edge.dst));
  for (const [kind, later] of Object.entries(COVERED_BY)) {
    for (const node of byKind.has(later) ? (byKind.get(kind) ?? []) : []) {
      if (!covered.has(node.id))
        draft.report(
          'uncovered',
          node,
          `No ${later} cites ${quoted(node.label!)}.`,
          `Name it as the source of the ${later} that serves it.`,
        );
    }
  }
  for (const family of byKind.values()) {
    const ordered = family.toSorted((a, b) => numberOf(a) - numberOf(b));
    for (const [index, node] of ordered.entries()) {
      const before = ordered[index - 1];
      if (before && numberOf(node) > numberOf(before) + 1) {
        draft.report(
          'numbering-gap',
          node,
          `The numbers jump from ${quoted(before.label!)} to ${quoted(node.label!)}.`,
          'Check that none was lost.',
        );
      }
    }
  }
  return draft.reading;
}

/** A folder may hold several PRDs with an `FR-001` each. The documents with one's own number come first. */
function readSet(pages: Page[]): Reading {
  const groups = [...groupBy(pages, ({ path }) => /\d{3}/.exec(nameOf(path))?.[0]).values()].map((group) =>
    mergeReadings(group.map((page) => fileSpec(AD_SDLC, withoutExtension(page.path), page))),
  );
  const all = groups.flatMap((group) => group.nodes);
  const reading = mergeReadings(groups.map((group) => resolved(AD_SDLC, group, [...group.nodes, ...all])));
  return mergeReadings([reading, checkSet(reading)]);
}

async function read(source: Source): Promise<Reading> {
  const trios = [...groupBy(source.named('prd.md', 'srs.md', 'sds.md'), folderOf)].filter(
    ([folder, files]) => files.length === 3 || folder.includes('.ad-sdlc/'),
  );
  const declared = await source.probe(source.named(SYNC_POINTS), syncPoints);
  const copies = new Set([...declared.values()].flatMap((each) => each.copies));
  const paths = [
    ...source.matching('.md', NUMBERED).filter((path) => !COPY.test(path) && !copies.has(path)),
    ...trios.flatMap(([, files]) => files),
  ];
  const pages = [...(await source.parse(paths, { name: 'ad-sdlc-document', parse: readDocument })).values()].flatMap(
    (page) => page ?? [],
  );
  return mergeReadings([...groupBy(pages, ({ path }) => setOf(path)).values()].map(readSet));
}

export const adSdlc: Format = {
  name: AD_SDLC,
  recordsApproval: true,
  checks: {
    uncovered: { level: 'warn', firesWhen: 'Nothing in the next document cites an FR or an SF.' },
    'unresolved-reference': 'warn',
    'numbering-gap': { level: 'info', firesWhen: 'The numbers of one kind of id skip one.' },
  },
  read,
};
