// For formats that are YAML or JSON.
import type { JSONPath, ParseError } from 'jsonc-parser';
import * as z from 'zod';
import { UnreadableFile } from '../model/errors.js';
import type { Section } from '../model/graph.js';
import { lineFinder } from './markdown/spans.js';
import { isRecord, listOf, scalar, type KeyPath, type Yaml } from './yaml.js';

/** Fields of formats whose schema is loose or unconfirmed: a value of another shape counts as none. */
export const looseText = scalar.optional().catch(undefined);
export const looseTexts = listOf(scalar).catch([]);
export const looseList = <T extends z.ZodType>(item: T) => z.array(item).catch([]);

/** A value as words for a diff, the same in whatever order its keys are written. */
export function dataText(value: unknown): string {
  if (Array.isArray(value)) return value.map(dataText).join('; ');
  if (!isRecord(value))
    return typeof value === 'string' ? value.replace(/\s+/g, ' ').trim() : (JSON.stringify(value) ?? '');
  const keys = Object.keys(value).filter(
    (key) => value[key] !== undefined && !(Array.isArray(value[key]) && value[key].length === 0),
  );
  return keys
    .sort()
    .map((key) => `${key}: ${dataText(value[key])}`)
    .join(', ');
}

/** A section for each key. */
export const dataSections = (yaml: Yaml, record: Record<string, unknown>, at: KeyPath = []): Section[] =>
  Object.keys(record)
    .sort()
    .map((name) => ({ name, line: yaml.lineOf([...at, name]), text: dataText(record[name]) }))
    .filter((section) => section.text !== '');

/** The value, or nothing where the text is no JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export interface Json extends Yaml {
  /** The last line of a value. */
  endLineOf(path: KeyPath): number;
}

/** Like `readYaml`, for JSON. Throws `UnreadableFile`. */
export async function readJson(text: string): Promise<Json> {
  const { findNodeAtLocation, getNodeValue, parseTree, printParseErrorCode } = await import('jsonc-parser');
  const lineAt = lineFinder(text);
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (first)
    throw new UnreadableFile(`its JSON is not valid (${printParseErrorCode(first.error)})`, lineAt(first.offset));
  const lineOf = (path: KeyPath): number => {
    const node = findNodeAtLocation(root!, path as JSONPath);
    return node ? lineAt(node.offset) : lineOf(path.slice(0, -1));
  };
  const endLineOf = (path: KeyPath): number => {
    const node = findNodeAtLocation(root!, path as JSONPath);
    return node ? lineAt(node.offset + node.length - 1) : lineOf(path);
  };
  return { value: getNodeValue(root!), lineOf, endLineOf };
}
