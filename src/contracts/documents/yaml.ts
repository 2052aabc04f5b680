import { isAlias, isMap, isScalar, isSeq, parseDocument, type Node, type YAMLMap } from 'yaml';
import { LIMITS } from '../../model/limits.js';
import { code } from '../change.js';
import { TOO_DEEP, UnreadableContract } from '../errors.js';
import { lineAt } from '../text.js';
import { isMapping, type Mapping, type Offsets, type ParsedFile } from './values.js';

/** How many values aliases may stand for, in all. */
const ALIASED_VALUES = 1_000_000;

/** An alias shares the value of its anchor, so nothing is ever expanded. */
export function parseYaml(path: string, text: string): ParsedFile {
  const fail = (message: string, offset: number): never => {
    throw new UnreadableContract(message, path, lineAt(text, offset));
  };
  // The library's own search for duplicate keys takes quadratic time.
  const document = parseDocument(text, { uniqueKeys: false, prettyErrors: false, schema: 'core' });
  const [error] = document.errors;
  if (error?.code === 'RESOURCE_EXHAUSTION') fail(TOO_DEEP, error.pos[0]);
  if (error) fail(`It is not valid YAML: ${error.message.replace(/\.$/, '')}.`, error.pos[0]);

  const offsets = new Map<object, Offsets>();
  const anchors = new Map<string, { value: unknown; size: number }>();
  let size = 0;
  let aliased = 0;
  const startOf = (node: unknown, fallback: number): number => (node as Node | null)?.range?.[0] ?? fallback;

  function readMapping(node: YAMLMap, start: number, depth: number): Mapping {
    const mapping = Object.create(null) as Mapping;
    const keys = new Map<string, number>();
    offsets.set(mapping, { start, keys });
    for (const pair of node.items) {
      const at = startOf(pair.key, start);
      const written = read(pair.key, at, depth);
      const key = isScalar(pair.key) && typeof written !== 'string' ? (pair.key.source ?? '') : String(written);
      const value = read(pair.value, at, depth);
      if (key === '<<') {
        const inherited = [value]
          .flat()
          .filter(isMapping)
          .flatMap(Object.entries<unknown>);
        for (const [name, item] of inherited) if (!(name in mapping)) mapping[name] = item;
        continue;
      }
      if (keys.has(key)) fail(`It is not valid YAML: the key ${code(key)} appears twice.`, at);
      keys.set(key, at);
      mapping[key] = value;
    }
    return mapping;
  }

  function read(node: unknown, start: number, depth: number): unknown {
    if (depth > LIMITS.nesting) fail(TOO_DEEP, start);
    if (isAlias(node)) {
      const anchor = anchors.get(node.source) ?? fail(`The alias ${code(node.source)} has no anchor before it.`, start);
      size += anchor.size;
      aliased += anchor.size;
      if (aliased > ALIASED_VALUES)
        fail(`Its aliases stand for more than ${ALIASED_VALUES} values, which is the limit.`, start);
      return anchor.value;
    }
    const sizeBefore = size++;
    let value: unknown = isScalar(node) ? node.value : null;
    if (isMap(node)) value = readMapping(node, start, depth + 1);
    if (isSeq(node)) {
      const items = node.items.map((item) => read(item, startOf(item, start), depth + 1));
      offsets.set(items, { start, keys: new Map() });
      value = items;
    }
    const anchor = (node as Node | null)?.anchor;
    if (anchor) anchors.set(anchor, { value, size: size - sizeBefore });
    return value;
  }

  return {
    value: read(document.contents, 0, 0),
    locate: (nodes) => new Map([...offsets].filter(([node]) => nodes.has(node))),
  };
}
