import { Composer, isAlias, isMap, isScalar, isSeq, Lexer, Parser, type CST, type Node, type YAMLMap } from 'yaml';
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
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    // The stack also holds the document, and the scalar that is being read.
    if (parser.stack.length > LIMITS.nesting + 2) fail(TOO_DEEP, parser.offset);
  }
  tokens.push(...parser.end());
  // The library's own search for duplicate keys takes quadratic time.
  const documents = [...new Composer({ uniqueKeys: false, schema: 'core' }).compose(tokens, true, text.length)];
  const document = documents[0]!;
  const second = documents
    .slice(1)
    .find(({ contents }) => contents && !(isScalar(contents) && contents.value === null));
  if (second) fail('It holds more than one YAML document.', second.range[0]);
  const [error] = document.errors;
  if (error) fail(`It is not valid YAML: ${error.message.replace(/\.$/, '')}.`, error.pos[0]);

  const offsets = new Map<object, Offsets>();
  const anchors = new Map<string, { value: unknown; size: number }>();
  let size = 0;
  let aliased = 0;
  const startOf = (node: unknown, fallback: number): number => (node as Node | null)?.range?.[0] ?? fallback;

  function readMapping(node: YAMLMap, start: number): Mapping {
    const mapping = Object.create(null) as Mapping;
    const keys = new Map<string, number>();
    offsets.set(mapping, { start, keys });
    for (const pair of node.items) {
      const at = startOf(pair.key, start);
      const written = read(pair.key, at);
      const key = isScalar(pair.key) && typeof written !== 'string' ? (pair.key.source ?? '') : String(written);
      const value = read(pair.value, at);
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

  function read(node: unknown, start: number): unknown {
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
    if (isMap(node)) value = readMapping(node, start);
    if (isSeq(node)) {
      const items = node.items.map((item) => read(item, startOf(item, start)));
      offsets.set(items, { start, keys: new Map() });
      value = items;
    }
    const anchor = (node as Node | null)?.anchor;
    if (anchor) anchors.set(anchor, { value, size: size - sizeBefore });
    return value;
  }

  return {
    value: read(document.contents, 0),
    locate: (nodes) => new Map([...offsets].filter(([node]) => nodes.has(node))),
  };
}
