// Contracts are read leniently, since real ones bend their specifications: a part of the wrong type counts as absent.

export type Mapping = Record<string, unknown>;

/** The keys within these are names that the author chose, not keywords. */
export const NAME_TABLES = new Set([
  'properties',
  'patternProperties',
  'dependentSchemas',
  'dependentRequired',
  'dependencies',
  'definitions',
  '$defs',
  'schemas',
  'responses',
  'headers',
  'parameters',
  'callbacks',
  'encoding',
  'mapping',
]);

export const isMapping = (value: unknown): value is Mapping =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const mappingOf = (value: unknown): Mapping => (isMapping(value) ? value : {});
export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
export const textOf = (value: unknown): string | undefined =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
export const textsOf = (value: unknown): string[] => listOf(value).flatMap((item) => textOf(item) ?? []);

/** Safe for names such as `constructor`. */
export const member = (value: unknown, key: string): unknown =>
  typeof value === 'object' && value !== null && Object.hasOwn(value, key) ? (value as Mapping)[key] : undefined;

export const withoutExtensions = (value: unknown): [string, unknown][] =>
  Object.entries(mappingOf(value)).filter(([key]) => !key.startsWith('x-'));

/** Equal for equal values, whatever the order of their keys. */
export function canonical(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonical).join(',')}]`;
  if (!isMapping(value)) return String(JSON.stringify(value));
  const members = Object.keys(value)
    .sort()
    .map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`);
  return `{${members.join(',')}}`;
}

/** A spot in a document: a key of an object or array, or without one the line that opens it. */
export interface DocumentPosition {
  node: object;
  key?: string;
}

export interface Offsets {
  start: number;
  keys: Map<string, number>;
}

export interface ParsedFile {
  value: unknown;
  /** Where those of the nodes that are in this file stand in its text. */
  locate: (nodes: ReadonlySet<object>) => Map<object, Offsets>;
}
