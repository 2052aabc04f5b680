// Intent-First Development: registers under `docs/reference/`. Read from its description alone.
import * as z from 'zod';
import { groupBy } from '../model/collections.js';
import { quoted } from '../model/finding.js';
import type { NodeType } from '../model/graph.js';
import { listed } from '../model/words.js';
import { looseText } from '../parsing/data.js';
import { cited, Draft, resolved, THIS_SPEC } from './shared/draft.js';
import { fileSpec, pageOf, type Page } from './shared/folder-spec.js';
import { mergeReadings, type Format, type Reading } from './format.js';
import { fieldNamed, fieldsIn, headerFields, STATUS_LABELS } from '../parsing/markdown/fields.js';
import { linksIn, plain } from '../parsing/markdown/inline.js';
import { headingKey, Outline } from '../parsing/markdown/outline.js';
import { tablesIn } from '../parsing/markdown/tables.js';
import { inFolder, linkedPath, nameOf, withoutExtension } from '../model/paths.js';
import type { Source } from './source.js';
import { writtenStatus } from './shared/status-line.js';
import { pathsIn } from './shared/task-words.js';
import { validated } from '../parsing/yaml.js';

const IFD = 'ifd';
const IN_REGISTER =
  /^(?:(.*)\/)?docs\/reference\/(?:(decisions|assumptions|open-questions|risks|features|stakeholders)\/.+|boundaries)\.md$/i;
const REGISTERS: Record<string, { type: NodeType; kind: string }> = {
  decisions: { type: 'adr', kind: 'decision' },
  features: { type: 'spec', kind: 'feature' },
  risks: { type: 'risk', kind: 'risk' },
  assumptions: { type: 'doc', kind: 'assumption' },
  'open-questions': { type: 'doc', kind: 'open-question' },
  stakeholders: { type: 'doc', kind: 'stakeholder' },
};
const DECISION_PARTS = ['Scenario', 'Options', 'Recommendation', 'Decision'];
const ID = /\b[A-Z]{1,6}-\d{1,6}\b/g;

interface Entry extends Page {
  links: { path: string; line: number }[];
}

const registerOf = (path: string): string | undefined => IN_REGISTER.exec(path)?.[2]?.toLowerCase();
const codePathsIn = (text: string): string[] =>
  pathsIn(text).filter((path) => path.includes('/') && !/\.md$|^\.\./.test(path));

/** No layout is fixed: a boundary is a row of a table or, where there is no table, a section. */
function addBoundaries(draft: Draft, outline: Outline): void {
  const sections = outline.headings.filter((heading) => heading.level > 1 && outline.headingsIn(heading).length === 0);
  const rows = tablesIn(outline, outline.whole)
    .filter((table) => table.header.length > 2)
    .flatMap((table) => table.rows);
  const boundaries =
    rows.length > 0
      ? rows.map(({ line, cells }) => ({
          title: plain(cells[0]!),
          line,
          endLine: line,
          text: cells.slice(1).join(' | '),
        }))
      : sections.map(({ text, line, endLine }) => ({
          title: plain(text),
          line,
          endLine,
          text: outline.meaning(line + 1, endLine),
        }));
  for (const boundary of boundaries)
    draft.part('interface', boundary.title, { ...boundary, codePaths: codePathsIn(boundary.text) });
}

function checkDecision(draft: Draft, outline: Outline): void {
  const keys = [
    ...outline.headings.filter(({ level }) => level > 1).map(({ text }) => headingKey(text)),
    ...fieldsIn(outline, outline.whole).map(({ key }) => key),
  ];
  const missing = DECISION_PARTS.filter((part) => !keys.some((key) => key.includes(part.toLowerCase())));
  if (missing.length > 0)
    draft.report(
      'incomplete-decision',
      1,
      `This decision has no ${listed(missing, 4, 'or')}.`,
      'Add the missing parts.',
    );
}

function readEntry(text: string, path: string): Entry {
  const outline = new Outline(text);
  const draft = new Draft(IFD, path);
  const register = registerOf(path);
  const frontMatter = validated(outline.frontMatter(), z.object({ id: looseText, status: looseText }));
  const label =
    frontMatter.id ??
    [outline.title?.text ?? '', nameOf(path)].map((name) => /^[A-Z]{1,6}-\d+/.exec(name)?.[0]).find(Boolean);
  if (!register) addBoundaries(draft, outline);
  if (register === 'decisions') checkDecision(draft, outline);

  const links = outline.visible.flatMap((written, index) => {
    for (const [id] of written.matchAll(ID)) draft.link('relates_to', THIS_SPEC, cited(id), index + 1, 0.8);
    return linksIn(written)
      .flatMap(({ target }) => linkedPath(path, target) ?? [])
      .map((file) => ({ path: file, line: index + 1 }));
  });
  const status = writtenStatus(frontMatter.status ?? fieldNamed(headerFields(outline), ...STATUS_LABELS)?.value);
  const codePaths = register ? codePathsIn(outline.visible.join('\n')) : [];
  return { ...pageOf(outline, draft, { label, codePaths, ...status }), links };
}

/** Many projects have `decisions/` and `features/`, so without the marker file it takes more than those. */
function isInUse(source: Source, scope: string, paths: string[]): boolean {
  const registers = new Set(paths.flatMap((path) => registerOf(path) ?? []));
  const hasOwnKind = registers.has('assumptions') || registers.has('open-questions');
  return (
    source.has(inFolder(scope, 'INTENT-FIRST.md')) ||
    source.folders.length > 0 ||
    registers.size >= (hasOwnKind ? 2 : 3)
  );
}

async function readProject(source: Source, scope: string, paths: string[]): Promise<Reading> {
  const entries = await source.parse(
    paths.filter((path) => !/\/readme\.md$/i.test(path)),
    { name: 'ifd-entry', parse: readEntry },
  );
  const nameInId = ({ path, spec }: Entry): string =>
    spec?.label ? inFolder(scope, spec.label) : withoutExtension(path);
  const exists = (path: string): boolean => source.has(path) || source.files.under(path.replace(/\/$/, '')).length > 0;
  const readings = [...entries.values()].map((entry) => {
    const draft = new Draft(IFD, entry.path);
    for (const { path, line } of entry.links) {
      if (entries.has(path)) draft.link('relates_to', THIS_SPEC, `${IFD}:${nameInId(entries.get(path)!)}`, line);
      else if (!exists(path))
        draft.report('broken-link', line, `The link to ${quoted(path)} leads nowhere.`, 'Correct the link.');
    }
    for (const path of entry.spec?.codePaths ?? []) {
      const isGone = !path.endsWith('/') && source.files.named(nameOf(path)).every((file) => !file.endsWith(path));
      if (isGone)
        draft.report(
          'missing-path',
          entry.line,
          `${quoted(path)} is cited, but does not exist.`,
          'Cite the file where it is now.',
        );
    }
    const page = { ...entry, ...mergeReadings([entry, draft.reading]) };
    return fileSpec(IFD, nameInId(entry), page, REGISTERS[registerOf(entry.path) ?? ''] ?? { type: 'doc' });
  });
  return resolved(IFD, mergeReadings(readings));
}

async function read(source: Source): Promise<Reading> {
  const candidates = source.matching('.md', /docs\/reference\//i).filter((path) => IN_REGISTER.test(path));
  const projects = [...groupBy(candidates, (path) => IN_REGISTER.exec(path)![1] ?? '')].filter(([scope, paths]) =>
    isInUse(source, scope, paths),
  );
  return mergeReadings(await Promise.all(projects.map(([scope, paths]) => readProject(source, scope, paths))));
}

export const ifd: Format = {
  name: IFD,
  checks: {
    'incomplete-decision': { level: 'info', firesWhen: 'A decision lacks one of its required parts.' },
    'broken-link': { level: 'info', firesWhen: 'A link leads to a file that does not exist.' },
    'missing-path': { level: 'info', firesWhen: 'A cited path does not exist.' },
    'duplicate-id': 'info',
  },
  read,
};
