import { LIMITS } from '../../model/limits.js';
import { unescaped } from '../outline.js';
import { isMapping, member, NAME_TABLES, type Mapping } from './values.js';

export interface Reference {
  holder: Mapping;
  keyword: string;
  text: string;
  /** The address that it is relative to: the nearest `$id`, or else the file. */
  base: string;
  /** Within an example or an extension, where `$ref` may be plain data. */
  inData: boolean;
}

export interface Scan {
  references: Reference[];
  /** What `$id` and `$anchor` name, by address. */
  named: Map<string, unknown>;
  /** Where a whole list or table is a reference. No specification allows that, but bundlers do. */
  includes: { parent: Mapping; key: string }[];
  tooDeep?: object;
}

const REFERENCE_KEYWORDS = new Set(['$ref', '$dynamicRef', '$recursiveRef']);
const INCLUDABLE = new Set([
  'properties',
  'patternProperties',
  'enum',
  'required',
  'allOf',
  'anyOf',
  'oneOf',
  'parameters',
  'content',
  'security',
  'components',
  'securitySchemes',
  'channels',
  'operations',
  'messages',
]);
const DATA_KEYS = new Set(['example', 'examples', 'const', 'enum', 'default']);

export function addressOf(reference: string, base: string): string | undefined {
  return URL.canParse(reference, base) ? new URL(reference, base).href.replace(/#$/, '') : undefined;
}

export function scan(root: unknown, fileAddress: string): Scan {
  const result: Scan = { references: [], includes: [], named: new Map([[fileAddress, root]]) };
  const idKeyword = /draft-0[34]/.test(String(member(root, '$schema'))) ? 'id' : '$id';

  function register(node: Mapping, outerBase: string): string {
    const id = node[idKeyword];
    const address = typeof id === 'string' ? addressOf(id, outerBase) : undefined;
    if (address && !result.named.has(address)) result.named.set(address, node);
    const base = address && !address.includes('#') ? address : outerBase;
    const anchor = node.$anchor ?? node.$dynamicAnchor;
    if (typeof anchor === 'string') result.named.set(`${base}#${anchor}`, node);
    return base;
  }

  function visit(node: object, outerBase: string, depth: number, inData: boolean, isTable: boolean): void {
    if (depth > LIMITS.nesting) {
      result.tooDeep ??= node;
      return;
    }
    if (Array.isArray(node)) {
      for (const item of node)
        if (typeof item === 'object' && item) visit(item as object, outerBase, depth + 1, inData, false);
      return;
    }
    const holder = node as Mapping;
    const base = inData ? outerBase : register(holder, outerBase);
    for (const key in holder) {
      const value = holder[key];
      if (typeof value === 'object' && value) {
        if (!inData && !isTable && INCLUDABLE.has(key) && '$ref' in value)
          result.includes.push({ parent: holder, key });
        const isData = inData || (!isTable && (DATA_KEYS.has(key) || key.startsWith('x-')));
        visit(value, base, depth + 1, isData, !isTable && NAME_TABLES.has(key));
      } else if (key[0] === '$' && typeof value === 'string' && REFERENCE_KEYWORDS.has(key)) {
        result.references.push({ holder, keyword: key, text: value, base, inData });
      }
    }
  }

  if (isMapping(root) || Array.isArray(root)) visit(root, fileAddress, 0, false, false);
  return result;
}

export const pointerSteps = (pointer: string): string[] =>
  unescaped(pointer)
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
