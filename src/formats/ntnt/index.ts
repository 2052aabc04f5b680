// NTNT: `name.intent` beside `name.tnt`.
import { quoted } from '../../model/finding.js';
import { isUnder } from '../../model/globs.js';
import { listed, plural } from '../../model/words.js';
import { dotIntentFiles } from '../shared/dot-intent.js';
import { Draft } from '../shared/draft.js';
import { fileSpec, type Page } from '../shared/folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import type { Parser } from '../../parsing/parser.js';
import { folderOf } from '../../model/paths.js';
import type { Source } from '../source.js';
import { NTNT, readIntentFile } from './file.js';

const implementedIds: Parser<string[]> = {
  name: 'ntnt-implements',
  parse: (text) => [...text.matchAll(/\/\/ ?@implements: ?([\w.-]+)/g)].map((match) => match[1]!),
};

/** Ids are a file's own, so only the code in its folder can implement them. */
function withCoverage(page: Page, code: Map<string, string[]>): Page {
  const own = [...code].filter(([path]) => isUnder(path, folderOf(page.path)));
  const implemented = new Set(own.flatMap(([, ids]) => ids));
  const draft = new Draft(NTNT);
  for (const feature of own.length > 0 ? page.nodes.filter((node) => node.kind === 'feature') : []) {
    if ([feature.label!, ...(feature.aliases ?? [])].some((id) => implemented.has(id))) continue;
    const fix = `Put ${quoted(`// @implements: ${feature.label}`)} above the function that does.`;
    draft.report('uncovered-feature', feature, `No code says that it implements ${quoted(feature.label!)}.`, fix);
  }
  return { ...page, diagnostics: [...page.diagnostics, ...draft.diagnostics] };
}

async function read(source: Source): Promise<Reading> {
  const pages = await source.parse(await dotIntentFiles(source, 'ntnt'), { name: 'ntnt-file', parse: readIntentFile });
  const code = await source.probe(pages.size > 0 ? source.withExtension('.tnt') : [], implementedIds);
  const reading = mergeReadings(
    [...pages].map(([path, page]) =>
      fileSpec(NTNT, path.replace(/(?:\.tnt)?\.intent$/i, ''), withCoverage(page, code)),
    ),
  );
  const others = await dotIntentFiles(source, 'other');
  const notice = `Passed over ${plural(others.length, '.intent file')} in a language that has no reader: ${listed(others)}`;
  return others.length > 0 ? { ...reading, notices: [notice] } : reading;
}

export const ntnt: Format = {
  name: NTNT,
  checks: {
    'duplicate-id': 'warn',
    'unresolved-reference': 'info',
    'unresolved-term': { level: 'info', firesWhen: 'A scenario uses words that the glossary does not define.' },
    'uncovered-feature': { level: 'info', firesWhen: 'No code says that it implements a feature.' },
  },
  read,
};
