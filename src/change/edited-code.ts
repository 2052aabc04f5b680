// The lines of code and tests that a pull request edits.
import { isDocFile, isLockFile, isManifest, isThirdParty } from '../code/file-roles.js';
import { isSourceFile } from '../code/languages.js';
import { plainlyChangesCode } from '../code/plain-edit.js';
import { hasKnownSyntax, tokenize } from '../code/tokens.js';
import { isBinary } from '../git/decode.js';
import type { OpenedFile } from '../git/opened-files.js';
import { oncePer } from '../model/collections.js';
import { nothingIfLacking } from '../model/errors.js';
import { excusedBy } from '../model/globs.js';
import { plural } from '../model/words.js';
import type { ChangeSet } from './change-set.js';
import { editedLines, type EditedLines } from './edited-lines.js';
import { formerPaths } from './renames.js';
import { trimmedSides } from './trimmed-sides.js';

export interface EditedFile extends EditedLines {
  /** At the head, unless it is removed. */
  path: string;
  formerPath: string;
  /** The lines of each version. */
  before: string[];
  after: string[];
  isRemoved: boolean;
  /** Of a large file, both versions without the functions that they share. */
  trimmed?: { before: string; after: string };
}

const NO_FILE: OpenedFile = { content: Buffer.alloc(0), text: () => '' };
const MOST_FILES = 300;
const MOST_BYTES = 2 * 1024 * 1024;
const LONGEST_MEAN_LINE = 400;
const MEDIA = /\.(?:png|jpe?g|gif|webp|ico|svg|pdf|woff2?|[ot]tf|zip|gz|jar|mp[34]|wasm|map|snap|csv|jsonl)$/i;
const TOOL_SETTING = /(?:^|\/)\.(?:\w*ignore|gitattributes|gitkeep|editorconfig)$/;
const SAYS_GENERATED = /@generated|\bcode generated\b|\bauto-?generated\b|\bdo not edit\b/i;
const VERSION = /\bv?\d+\.\d+\.\d+[\w.+-]*|@(?:v\d[\d.]*|[\da-f]{40}|sha256:[\da-f]{64}).*/g;
const ADDRESS = /^(?:0|10|127|169|172|192)(?:\.\d{1,3}){3}$/;
const STATEMENT = /^(?![/*#-]).*(?:(?:[;{]|\):)$| = \S)/;
const ENOUGH_STATEMENTS = 3;

export function isGenerated(text: string): boolean {
  const linesNeeded = Math.ceil(text.length / LONGEST_MEAN_LINE);
  return SAYS_GENERATED.test(text.slice(0, 300)) || text.split('\n', linesNeeded).length < linesNeeded;
}

/** In each version that exists, so that a pull request cannot hide its edit by calling the file generated. */
function areGenerated(versions: string[]): boolean {
  const written = versions.filter((text) => text !== '');
  return written.length > 0 && written.every(isGenerated);
}

export const mayBeCode = (path: string): boolean =>
  !isDocFile(path) && !isLockFile(path) && !isThirdParty(path) && !MEDIA.test(path) && !TOOL_SETTING.test(path);

/** A version with all its edited lines in their places, and as little else as it takes to tell code from comments. */
export const textAroundEdits = (file: EditedFile, side: 'before' | 'after'): string =>
  file.trimmed?.[side] ?? file[side].join('\n');

function differInCode(before: string, after: string, path: string): boolean {
  if (plainlyChangesCode(before, after, path)) return true;
  const indents = /\.(?:pyi?|ya?ml)$/.test(path);
  const codeIn = (source: string): string =>
    tokenize(source, path)
      .map(({ kind, text, indent }) => (kind === 'comment' ? '' : `${(indents && indent) || ''} ${text}`))
      .join('');
  return codeIn(before) !== codeIn(after);
}

const withoutVersions = (text: string): string => text.replace(VERSION, (found) => (ADDRESS.test(found) ? found : ''));

/** More than comments, layout and version numbers. Most edits show it at a glance, and only the rest are tokenized. */
function changesCode(file: EditedFile): boolean {
  const { path, added, removed } = file;
  const [was, is] = [removed, added].map((lines) => lines.map(({ text }) => text).join('\n'));
  if (was !== is && withoutVersions(was!) === withoutVersions(is!)) return false;
  if (!hasKnownSyntax(path)) return true;
  const statements = (lines: EditedLines['added']): number => lines.filter(({ text }) => STATEMENT.test(text)).length;
  const isRewrapped = was!.replace(/\s/g, '') === is!.replace(/\s/g, '');
  const isInBlockComment = /\/\*|"""|'''/.test(was! + is!);
  if (!isRewrapped && !isInBlockComment && Math.abs(statements(added) - statements(removed)) >= ENOUGH_STATEMENTS)
    return true;
  return differInCode(textAroundEdits(file, 'before'), textAroundEdits(file, 'after'), path);
}

/** Lines that only trade places or indentation still edit the code, and the first of them stands for all. */
function editsOf(before: string[], after: string[], trimmed: EditedFile['trimmed']): EditedLines {
  const edits = trimmed
    ? editedLines(trimmed.before.split('\n'), trimmed.after.split('\n'))
    : editedLines(before, after);
  const first = after.findIndex((text, at) => text !== before[at]);
  const isEmpty = edits.added.length + edits.removed.length === 0;
  return isEmpty && first >= 0 ? { added: [{ text: after[first]!.trim(), line: first + 1 }], removed: [] } : edits;
}

async function candidatesOf(change: ChangeSet): Promise<string[]> {
  const isExcused = excusedBy(change.policy.config);
  const moved = new Set(formerPaths(change).values());
  const files = change.files.filter(
    ({ path }) => mayBeCode(path) && !moved.has(path) && !isExcused(path) && !change.isIntentFile(path),
  );
  if (files.length > MOST_FILES) {
    change.notes.add(`Only ${MOST_FILES} of the ${files.length} changed files were compared with the requirements.`);
    files.sort((a, b) => Number(isSourceFile(b.path)) - Number(isSourceFile(a.path))).splice(MOST_FILES);
  }
  const needsDigest = ({ path }: { path: string }): boolean => isManifest(path) || !hasKnownSyntax(path);
  const digested = new Set(await change.withChangedCode(files.filter(needsDigest)));
  return files.filter((file) => !needsDigest(file) || digested.has(file)).map(({ path }) => path);
}

async function readEdits(change: ChangeSet): Promise<EditedFile[]> {
  const paths = await candidatesOf(change);
  const formerOf = (path: string): string => formerPaths(change).get(path) ?? path;
  const [old, current] = await Promise.all([
    change.opened.base.open(paths.map(formerOf)),
    change.opened.head.open(paths),
  ]);

  const { texts: trimmed } = await trimmedSides(change);
  let passedOver = 0;
  const files = paths.flatMap((path): EditedFile[] => {
    const versions = [old.get(formerOf(path)), current.get(path)].map((file) => file ?? NO_FILE);
    if (versions.some(({ content }) => Buffer.isBuffer(content) && isBinary(content))) return [];
    const texts = versions.flatMap(({ content, text }) =>
      Buffer.isBuffer(content) && content.length <= MOST_BYTES ? text()! : [],
    );
    const [before, after] = texts.map((text) => (text === '' ? [] : text.split('\n')));
    if (!before || !after || areGenerated(texts)) {
      passedOver++;
      return [];
    }
    const file = {
      path,
      formerPath: formerOf(path),
      before,
      after,
      isRemoved: !current.has(path),
      trimmed: trimmed.get(path),
      ...editsOf(before, after, trimmed.get(path)),
    };
    return file.added.length + file.removed.length > 0 && changesCode(file) ? [file] : [];
  });
  if (passedOver > 0)
    change.notes.add(`Requirements were not looked for in ${plural(passedOver, 'generated or very large file')}.`);
  return files;
}

/** Without docs, generated files, files that only move, version bumps and edits to comments. */
export const editedCode = oncePer(async (change: ChangeSet): Promise<EditedFile[]> => {
  const files = await readEdits(change).catch(nothingIfLacking);
  if (!files) change.notes.add('The changed code was not compared with the requirements: this clone lacks some of it.');
  return files ?? [];
});
