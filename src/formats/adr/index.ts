// Architecture decision records: MADR, Nygard (adr-tools) and log4brains.
import { groupBy, unique } from '../../model/collections.js';
import { quoted } from '../../model/finding.js';
import { isUnder } from '../../model/globs.js';
import { Draft } from '../shared/draft.js';
import { filesByFolder, fileSpec } from '../shared/folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { folderOf, inFolder, nameOf } from '../../model/paths.js';
import type { Source } from '../source.js';
import { declaredFolders, type DeclaredFolder } from './folders.js';
import { ADR, readRecord, type DecisionRecord } from './record.js';

const IN_USUAL_FOLDER =
  /(?:^|\/)(?:\.?adrs?|decisions|(?:architect\w+[-_])?decision[-_](?:records?|log)|architect\w+[-_]decisions)\//i;
const NUMBERED_FILE = /(?:^|\/)(?:adr[-_ ]?\d+|\d{3,4}[-_](?!\d\d-\d\d))[^/]*$/i;
const NUMBER = /^(?:adr[-_ ]?)?(\d+)(?:[-_. ]|$)/i;
const DATED = /^\d{8}|^\d{4}-\d\d-\d\d/;
const NO_RECORD =
  /^(?:adr[-_. ]?)?(?:[xn\d]+[-_. ]{1,3})?(?:adr[-_])?(?:_?(?:(?:madr|decision|record)[-_])?template(?:[-_](?:bare|minimal|short|long|full))*|_?index|readme|toc|summary|contributing|changelog|agents|claude)$/i;
const RECORD_PARSER = { name: 'adr-record', parse: readRecord };

const stemOf = (path: string): string => nameOf(path).replace(/\.(?:md|markdown)$/i, '');
const nameInId = (path: string): string => inFolder(folderOf(path), stemOf(path));
const idOf = (path: string): string => `${ADR}:${nameInId(path)}`;

function numberOf(path: string): number | undefined {
  const digits = DATED.test(nameOf(path)) ? undefined : NUMBER.exec(stemOf(path))?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Numbered files are common, so the less a folder's name says, the more its files must look like records. */
function recordsAmong(files: DecisionRecord[], isDeclared: boolean): DecisionRecord[] {
  const { path } = files[0]!;
  const numbered = files.filter((file) => NUMBER.test(stemOf(file.path)));
  if (!isDeclared && !IN_USUAL_FOLDER.test(path)) {
    const needed = (file: DecisionRecord): number => (folderOf(path) === '' || /^adr/i.test(nameOf(file.path)) ? 2 : 3);
    return numbered.filter((file) => file.marks >= needed(file)).length * 2 > numbered.length ? numbered : [];
  }
  const isSure = isDeclared || /(?:^|\/)\.?adrs?\//i.test(path) || files.some((file) => file.marks > 0);
  return files.filter((file) => (NUMBER.test(stemOf(file.path)) ? isSure : file.marks >= 2));
}

async function findRecords(source: Source, declared: string[]): Promise<DecisionRecord[]> {
  const isDeclared = (path: string): boolean =>
    declared.some((folder) => (folder === '' ? !path.includes('/') : isUnder(path, folder)));
  const mayBeRecord = (path: string): boolean =>
    (IN_USUAL_FOLDER.test(path) || NUMBERED_FILE.test(path) || isDeclared(path)) && !NO_RECORD.test(stemOf(path));
  const markdown = source.offered(
    [...source.files.withExtension('.md'), ...source.files.withExtension('.markdown')].filter(mayBeRecord),
  );
  const parsed = await source.parseIfOwn(markdown, RECORD_PARSER, {
    isOwn: (file) => recordsAmong([file], false).length > 0,
  });
  const records = [...groupBy(parsed.values(), (file) => folderOf(file.path)).values()].flatMap((files) =>
    recordsAmong(files, isDeclared(files[0]!.path)),
  );

  // Beside real records, a numbered file is one even with no extension, and must be readable.
  const beside = [...filesByFolder(source, unique(records.map((record) => folderOf(record.path))))].flatMap(
    ([folder, files]) =>
      files.filter(
        (path) =>
          folderOf(path) === folder &&
          !parsed.has(path) &&
          NUMBERED_FILE.test(path) &&
          !stemOf(path).includes('.') &&
          !NO_RECORD.test(stemOf(path)),
      ),
  );
  return [...records, ...(await source.parse(beside, RECORD_PARSER)).values()];
}

function linkRecords(draft: Draft, records: DecisionRecord[]): void {
  const key = (path: string, number?: number): string => `${folderOf(path)} ${number}`;
  const byNumber = groupBy(
    records.filter(({ path }) => numberOf(path) !== undefined),
    ({ path }) => key(path, numberOf(path)),
  );
  for (const { path, relations } of records) {
    for (const { type, isPassive, line, ...other } of relations) {
      const target = other.path ?? byNumber.get(key(path, other.number))?.[0]?.path;
      if (target === undefined) continue;
      const [src, dst] = isPassive ? [target, path] : [path, target];
      draft.link(type, idOf(src), idOf(dst), { path, line });
    }
  }
}

function reportBrokenLinks(draft: Draft, source: Source, { path, relations }: DecisionRecord): void {
  for (const { path: target, line } of relations) {
    if (target === undefined || source.has(target) || !/\.md$/i.test(target)) continue;
    draft.report(
      'broken-link',
      { path, line },
      `This record links to ${quoted(target)}, which does not exist.`,
      'Correct the link.',
    );
  }
}

function addPackages(draft: Draft, declared: DeclaredFolder[], records: DecisionRecord[]): void {
  for (const { folder, package: own } of declared) {
    if (!own) continue;
    const { name, codeFolder, ...place } = own;
    const { id } = draft.add('component', `${ADR}:${name}`, {
      title: name,
      ...place,
      codePaths: codeFolder ? [`${codeFolder}/**`] : undefined,
    });
    for (const record of records)
      if (isUnder(record.path, folder)) draft.link('belongs_to', idOf(record.path), id, place);
  }
}

function recordReading(record: DecisionRecord): Reading {
  const number = numberOf(record.path);
  const spellings = number === undefined ? [] : [4, 3, 1].map((width) => `ADR-${String(number).padStart(width, '0')}`);
  const written = NUMBER.exec(stemOf(record.path))?.[1];
  const label = number === undefined ? stemOf(record.path) : `ADR-${written}`;
  return fileSpec(ADR, nameInId(record.path), record, {
    type: 'adr',
    label,
    // `0001-queue.ja.md` is a translation.
    serial:
      number === undefined || stemOf(record.path).includes('.') ? undefined : { folder: folderOf(record.path), number },
    aliases: unique([...spellings, stemOf(record.path)]),
  });
}

async function read(source: Source): Promise<Reading> {
  const declared = await declaredFolders(source);
  const records = await findRecords(
    source,
    declared.map(({ folder }) => folder),
  );
  const across = new Draft(ADR);
  linkRecords(across, records);
  addPackages(across, declared, records);
  for (const record of records) reportBrokenLinks(across, source, record);
  return mergeReadings([...records.map(recordReading), across.reading]);
}

export const adr: Format = {
  name: ADR,
  folders: ['adr/', 'decisions/'],
  recordsApproval: true,
  checks: {
    'broken-link': { level: 'info', firesWhen: 'A record supersedes or amends one whose file does not exist.' },
  },
  read,
};
