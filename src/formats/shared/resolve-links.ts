import { quoted } from '../../model/finding.js';
import type { Node } from '../../model/graph.js';
import { Draft } from './draft.js';
import type { Format, Reading } from '../format.js';

const REPEAT_SUFFIX = /~\d+$/;

const localName = (id: string): string => id.slice((id.includes('#') ? id.indexOf('#') : id.indexOf(':')) + 1);

function withUniqueIds(nodes: Node[]): Map<string, Node> {
  const byId = new Map<string, Node>();
  const repeats = new Map<string, number>();
  for (const node of nodes) {
    let { id } = node;
    while (byId.has(id)) {
      repeats.set(node.id, (repeats.get(node.id) ?? 1) + 1);
      id = `${node.id}~${repeats.get(node.id)}`;
    }
    byId.set(id, id === node.id ? node : { ...node, id });
  }
  return byId;
}

/** Makes a format's ids unique, and runs the two checks that many formats share, where it lists them. */
export function withResolvedLinks(format: Format, reading: Reading): Reading {
  if (reading.nodes.length === 0) return reading;
  const byId = withUniqueIds(reading.nodes);
  const found = new Draft(format.name);
  const isHistory = (node: Node): boolean => (byId.get(node.parent ?? '') ?? node).status === 'archived';

  for (const node of format.checks?.['duplicate-id'] ? byId.values() : []) {
    const first = REPEAT_SUFFIX.test(node.id) ? byId.get(node.id.replace(REPEAT_SUFFIX, '')) : undefined;
    if (!first || isHistory(node)) continue;
    const where = first.path === node.path ? 'earlier in this file' : `in ${quoted(first.path)}`;
    const message = `${quoted(first.label ?? localName(first.id))} is already defined ${where}.`;
    found.report('duplicate-id', node, message, 'Give one of the two an id of its own.');
  }
  for (const edge of format.checks?.['unresolved-reference'] ? reading.edges : []) {
    const source = byId.get(edge.src);
    if (!source || byId.has(edge.dst) || edge.confidence < 1 || isHistory(source)) continue;
    const message = `${quoted(source.label ?? localName(source.id))} cites ${quoted(localName(edge.dst))}, which is not defined.`;
    found.report(
      'unresolved-reference',
      { ...source, path: edge.path, line: edge.line },
      message,
      'Correct the id, or define it.',
    );
  }
  return { ...reading, nodes: [...byId.values()], diagnostics: [...reading.diagnostics, ...found.diagnostics] };
}
