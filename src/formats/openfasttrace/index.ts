// OpenFastTrace: items such as `req~loan-period~1`, in any Markdown file, that cover one another.
import { groupBy } from '../../model/collections.js';
import { quoted } from '../../model/finding.js';
import type { Node } from '../../model/graph.js';
import { listed } from '../../model/words.js';
import { Draft } from '../draft.js';
import { fileSpec } from '../folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { markedFiles } from '../markdown/marks.js';
import { withoutExtension } from '../paths.js';
import type { Source } from '../source.js';
import { OPENFASTTRACE, readDefiningTags, readItems, type Coverage } from './items.js';

const TAGGED_EXTENSIONS =
  'puml pu plantuml java kt scala groovy c cc cpp h hpp cs go rs py rb lua php swift js mjs ts sh sql proto robot yaml yml toml tf'
    .split(' ')
    .map((extension) => `.${extension}`);
const TEST_TYPE = /test$/;

const needsOf = (item: Node): string[] => (item.attributes?.needs as string[] | undefined) ?? [];

function checkLink(draft: Draft, link: Coverage, target: Node | undefined, typesHere: Set<string>): void {
  const name = link.target.slice(OPENFASTTRACE.length + 1);
  const cited = quoted(`${name}~${link.revision}`);
  if (!target) {
    // With no item of its type here, the target lies in another repository.
    if (typesHere.has(name.split('~')[0]!))
      draft.report(
        'orphaned-link',
        link,
        `${cited} is covered here, but is not defined.`,
        'Correct the id, or remove the link.',
      );
  } else if (target.revision !== undefined && target.revision !== link.revision) {
    const check = link.revision < target.revision ? 'outdated-link' : 'predated-link';
    const fix = `Check that this still covers it, then cite ${quoted(`${name}~${target.revision}`)}.`;
    draft.report(check, link, `${cited} is covered here, but the item is at revision ${target.revision}.`, fix);
  } else if (!needsOf(target).includes(link.type)) {
    const fix = `Add ${quoted(link.type)} to its \`Needs:\`, or remove the link.`;
    draft.report('unwanted-link', link, `${cited} does not ask for coverage by ${quoted(link.type)}.`, fix);
  }
}

function linkCoverage(items: Node[], coverage: Coverage[]): Reading {
  const draft = new Draft(OPENFASTTRACE);
  const byId = new Map(items.toReversed().map((item) => [item.id, item]));
  const typesHere = new Set(items.filter((item) => item.parent).map((item) => item.kind!));
  for (const link of coverage) {
    if (link.by) draft.link(TEST_TYPE.test(link.type) ? 'verifies' : 'implements', link.by, link.target, link);
    checkLink(draft, link, byId.get(link.target), typesHere);
  }
  // Coverage by code and tests comes from tags, which are not read here.
  const typesInDocuments = new Set([...typesHere].filter((type) => type !== 'impl' && !TEST_TYPE.test(type)));
  const byTarget = groupBy(coverage, (link) => link.target);
  for (const item of byId.values()) {
    const missing = needsOf(item).filter(
      (type) => typesInDocuments.has(type) && !byTarget.get(item.id)?.some((link) => link.type === type),
    );
    if (missing.length === 0 || item.status === 'rejected' || item.status === 'draft') continue;
    const message = `${quoted(item.label!)} needs coverage by ${listed(missing.map((type) => quoted(type)))}, and has none.`;
    draft.report(
      'uncovered',
      item,
      message,
      'Name it under `Covers:` in an item of that type, or change its `Needs:`.',
    );
  }
  return draft.reading;
}

async function read(source: Source): Promise<Reading> {
  const parsed = await source.parse(await markedFiles(source, OPENFASTTRACE), {
    name: 'openfasttrace-items',
    parse: readItems,
  });
  const pages = [...parsed.values()].filter((page) => page.nodes.length > 0);
  if (pages.length === 0) return mergeReadings([]);
  const tagged = await source.probe(source.withExtension(...TAGGED_EXTENSIONS), {
    name: 'openfasttrace-tags',
    parse: (text, path) => (text.includes('>>') && text.includes('~') ? readDefiningTags(text, path) : []),
  });
  const tags = [...tagged.values()].flat();
  const reading = mergeReadings([
    ...pages.map((page) => fileSpec(OPENFASTTRACE, withoutExtension(page.path), page)),
    ...tags,
  ]);
  const items = reading.nodes.filter((node) => node.type === 'requirement');
  return mergeReadings([
    reading,
    linkCoverage(
      items,
      [...parsed.values(), ...tags].flatMap((file) => file.coverage),
    ),
  ]);
}

export const openFastTrace: Format = {
  name: OPENFASTTRACE,
  checks: {
    'outdated-link': 'warn',
    'predated-link': 'warn',
    'orphaned-link': 'warn',
    'unwanted-link': 'warn',
    'duplicate-id': 'warn',
    uncovered: 'warn',
  },
  read,
};
