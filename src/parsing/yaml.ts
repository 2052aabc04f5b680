import { isMap, isScalar, isSeq, LineCounter, parseDocument, visit, YAMLParseError, type Document } from 'yaml';
import * as z from 'zod';
import { messageOf, UnreadableFile } from '../model/errors.js';
import { readPlainYaml, type KeyPath, type Yaml } from './plain-yaml.js';

export type { KeyPath, Yaml };

const CONTINUATION_INDENT = ' '.repeat(40);
// Comments and single-quoted strings are matched too, so that a double quote inside them opens nothing.
const COMMENT_OR_STRING = /(?<=^|\s)#.*|(?<=[:,[{-] {0,8})(?:'[^']*'|"(?:[^"\\]|\\[^])*")/gm;

/** Python's reader takes a quoted string whose later lines are not indented, so people have such files. */
function indentContinuations(text: string): string {
  return text.replace(COMMENT_OR_STRING, (token) => token.replaceAll('\n', `\n${CONTINUATION_INDENT}`));
}

function offsetOf(document: Document, path: KeyPath): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const key of path) {
    const pair = isMap(node) ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key) : null;
    const marker = pair ? pair.key : isSeq(node) ? node.items[Number(key)] : undefined;
    const range = (marker as { range?: number[] } | undefined)?.range;
    if (!range) break;
    offset = range[0]!;
    node = pair ? pair.value : marker;
  }
  return offset;
}

/** The library's own check compares every key with every other. */
function reportRepeatedKey(document: Document): void {
  visit(document, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      const repeated = items
        .map(({ key }) => key)
        .filter(isScalar)
        .find(({ value }) => seen.size === seen.add(value).size);
      const offset = repeated?.range?.[0];
      if (offset !== undefined)
        document.errors.push(new YAMLParseError([offset, offset], 'DUPLICATE_KEY', 'Map keys must be unique'));
    },
  });
}

function parseWithLines(text: string): { document: Document; lines: LineCounter } {
  const lines = new LineCounter();
  // A broken file may have an error for each character, and a stack trace for each is what takes the time.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    const document = parseDocument(text, { lineCounter: lines, prettyErrors: false, merge: true, uniqueKeys: false });
    if (document.errors.length === 0) reportRepeatedKey(document);
    return { document, lines };
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

export function readAnyYaml(text: string, firstLine: number): Yaml {
  const strict = parseWithLines(text);
  const [error] = strict.document.errors;
  const { document, lines } = error ? parseWithLines(indentContinuations(text)) : strict;
  if (error && document.errors.length > 0) {
    const offset = Math.min(error.pos[0], Math.max(0, text.trimEnd().length - 1));
    throw new UnreadableFile(
      `its YAML is not valid (${error.message})`,
      strict.lines.linePos(offset).line + firstLine - 1,
    );
  }
  try {
    return { value: document.toJS(), lineOf: (path) => lines.linePos(offsetOf(document, path)).line + firstLine - 1 };
  } catch (cause) {
    throw new UnreadableFile(`its YAML is not valid (${messageOf(cause)})`, firstLine);
  }
}

/** Reads one YAML document, or JSON, that starts on `firstLine` of its file. */
export const readYaml = (text: string, firstLine = 1): Yaml =>
  readPlainYaml(text, firstLine) ?? readAnyYaml(text, firstLine);

/** A key with nothing after it means the same as no key. */
function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (!isRecord(value)) return value;
  if (Object.values(value).every((entry) => typeof entry !== 'object')) return value;
  const entries = Object.entries(value).filter(([, entry]) => entry !== null);
  return Object.fromEntries(entries.map(([key, entry]) => [key, withoutNulls(entry)]));
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function describeIssue({ path, message }: z.core.$ZodIssue): string {
  const cause = message.replace(/^Invalid (?:input|option): /, '').replace(/^Invalid input$/, 'this is no valid value');
  return path.length > 0 ? `\`${path.join('.')}\`: ${cause}` : cause;
}

/** Zod can compile a schema, which pays only where it checks many files. */
const CHECKS_WORTH_COMPILING = 100;
let checked = 0;

/** Checks a document against its schema. The first fault is thrown, with its line. */
export function validated<T>(yaml: Yaml, schema: z.ZodType<T>): T {
  const result = schema.safeParse(withoutNulls(yaml.value ?? {}), { jitless: checked++ < CHECKS_WORTH_COMPILING });
  if (result.success) return result.data;
  const issue = result.error.issues[0]!;
  throw new UnreadableFile(describeIssue(issue), yaml.lineOf(issue.path));
}

/** A list that may also be written as its only item. */
export const listOf = <T extends z.ZodType>(item: T) =>
  z.preprocess((value) => (Array.isArray(value) || value === undefined ? value : [value]), z.array(item));

/** Text, even where YAML took it for a number or a boolean. */
export const scalar = z.preprocess(
  (value) => (typeof value === 'number' || typeof value === 'boolean' ? String(value) : value),
  z.string(),
);
