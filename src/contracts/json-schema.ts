import { code, type FoundChange } from './change.js';
import { Comparison, plainNote } from './documents/comparison.js';
import { isMapping, mappingOf, textOf } from './documents/values.js';
import { SchemaComparator } from './schema/compare.js';
import type { ContractPair } from './source.js';

const NO_CONSTRAINT = new Set(['$schema', '$id', 'id', '$comment', 'title', 'description', '$defs', 'definitions']);

/** A file of definitions alone. Others refer into it, so each of them is a contract. */
const isLibrary = (root: unknown): boolean =>
  isMapping(root) && Object.keys(root).every((key) => NO_CONSTRAINT.has(key));

const definitionsOf = (root: unknown): Map<string, unknown> =>
  new Map([mappingOf(root).definitions, mappingOf(root).$defs].flatMap((table) => Object.entries(mappingOf(table))));

/**
 * A change breaks when the new schema rejects a value that the old one accepted. A schema that is `readOnly` as a whole
 * describes what its owner sends, and is judged like a response.
 */
export async function compareJsonSchema(pair: ContractPair): Promise<FoundChange[]> {
  const comparison = await Comparison.open(pair, (root) =>
    isMapping(root) || typeof root === 'boolean'
      ? undefined
      : 'It is not a JSON Schema, which is an object or a boolean.',
  );
  const [before, after] = [comparison.before.root, comparison.after.root];
  const mode = { direction: mappingOf(before).readOnly === true ? 'output' : 'input', exact: true } as const;
  const schemas = new SchemaComparator(comparison);
  const place = { node: mappingOf(after) };
  schemas.compare(before, after, { mode, label: textOf(place.node.title) ?? '$', place });

  if (isLibrary(before)) {
    const [was, is] = [definitionsOf(before), definitionsOf(after)];
    const table = { node: mappingOf(place.node.$defs ?? place.node.definitions) };
    for (const [label, schema] of was) {
      if (is.has(label)) schemas.compare(schema, is.get(label), { mode, label, place: { ...table, key: label } });
      else comparison.add(plainNote('definition-removed', `The definition ${code(label)} was removed.`, table));
    }
    for (const key of is.keys()) {
      if (!was.has(key))
        comparison.add(plainNote('definition-added', `The definition ${code(key)} was added.`, { ...table, key }));
    }
  }
  return comparison.changes();
}
