// OpenFastTrace: items such as `req~loan-period~1`, in any Markdown file, that cover one another.
import { fileSpec } from '../shared/folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { markedFiles } from '../shared/marks.js';
import { withoutExtension } from '../../model/paths.js';
import type { Source } from '../source.js';
import { withCoverage } from './coverage.js';
import { OPENFASTTRACE } from './ids.js';
import { readItems } from './items.js';
import { readTags, TAGGED_EXTENSIONS } from './tags.js';

const THIRD_PARTY = /(?:^|\/)(?:node_modules|vendor)\//;

async function read(source: Source): Promise<Reading> {
  const parsed = await source.parse(await markedFiles(source, OPENFASTTRACE), {
    name: 'openfasttrace-items',
    parse: readItems,
  });
  const pages = [...parsed.values()].filter((page) => page.nodes.length > 0);
  if (pages.length === 0) return mergeReadings([]);
  // A tag covers an item from any file, also from one that holds no specs or is another format's.
  const candidates = TAGGED_EXTENSIONS.flatMap((extension) => source.files.withExtension(extension));
  const tagged = await source.probe(
    candidates.filter((path) => !THIRD_PARTY.test(path)),
    { name: 'openfasttrace-tags', parse: readTags },
  );
  // The reader of Gherkin has taken the feature files, and their tags are ours all the same.
  const isOwn = (path: string): boolean =>
    source.isOffered(path) || (/\.feature$/i.test(path) && source.files.isClaimed(path));
  const filesOf = (isOffered: boolean) =>
    [...tagged].flatMap(([path, file]) => (file && isOwn(path) === isOffered ? [file] : []));
  const own = filesOf(true);
  return withCoverage(
    mergeReadings([...pages.map((page) => fileSpec(OPENFASTTRACE, withoutExtension(page.path), page)), ...own]),
    [...parsed.values(), ...own].flatMap((file) => file.coverage),
    filesOf(false).flatMap((file) => file.coverage),
  );
}

export const openFastTrace: Format = {
  name: OPENFASTTRACE,
  checks: {
    'outdated-link': { level: 'warn', firesWhen: 'A link cites an earlier revision than the item has.' },
    'predated-link': { level: 'warn', firesWhen: 'A link cites a later revision than the item has.' },
    'orphaned-link': { level: 'warn', firesWhen: 'A link covers an item that is not defined.' },
    'unwanted-link': { level: 'warn', firesWhen: 'An item is covered by a type that it does not need.' },
    'duplicate-id': 'warn',
    uncovered: { level: 'warn', firesWhen: 'An item needs coverage by a type, and has none.' },
  },
  read,
};
