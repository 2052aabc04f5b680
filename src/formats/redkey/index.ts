// RedKey: JSON files under `docs/specs/`. Read from its description alone.
import { groupBy } from '../../model/collections.js';
import { resolved } from '../shared/draft.js';
import { fileSpec } from '../shared/folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { inFolder } from '../../model/paths.js';
import type { Source } from '../source.js';
import { readFile, REDKEY } from './files.js';

const OWN_FILE = /(?:^|\/)docs\/specs\/(?:INTENT|BLUEPRINT|POLICY|phases\/[^/]+-spec)\.json$/i;
const BLUEPRINT_PIECE = /(?:^|\/)docs\/specs\/blueprint\/(?:schema|api|services)\.json$/i;

export const rootOf = (path: string): string =>
  path.slice(0, Math.max(0, path.toLowerCase().lastIndexOf('docs/specs/') - 1));

async function read(source: Source): Promise<Reading> {
  const parse = async (pattern: RegExp) =>
    [
      ...(await source.parse(source.matching('.json', pattern), { name: 'redkey-file', parse: readFile })).values(),
    ].flatMap((page) => page ?? []);
  const own = await parse(OWN_FILE);
  const pages = own.length > 0 ? [...own, ...(await parse(BLUEPRINT_PIECE))] : [];
  return mergeReadings(
    [...groupBy(pages, ({ path }) => rootOf(path))].map(([root, project]) =>
      resolved(REDKEY, mergeReadings(project.map((page) => fileSpec(REDKEY, inFolder(root, page.spec!.label!), page)))),
    ),
  );
}

export const redKey: Format = {
  name: REDKEY,
  folders: ['docs/specs/'],
  recordsApproval: true,
  checks: {
    'open-questions': { level: 'warn', firesWhen: 'A phase is no longer a draft, and has open questions.' },
    'incomplete-feature': { level: 'warn', firesWhen: 'A feature lacks a required key, or a clause of a scenario.' },
    placeholder: { level: 'warn', firesWhen: 'A value is not filled in.' },
    column: { level: 'warn', firesWhen: 'A column has no description, or a malformed `fk`.' },
    'duplicate-id': 'warn',
    'unresolved-reference': 'info',
  },
  read,
};
