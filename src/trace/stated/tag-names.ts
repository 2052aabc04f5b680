// The names by which code may cite a node.
import { addTo, oncePer } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import type { Graph } from '../../graph/graph.js';

/** `FR-001`, `fr_1` and `FR001` have one key. */
export const keyOfName = (name: string): string =>
  (name.toLowerCase().match(/\p{L}+|\d+/gu) ?? []).map((part) => part.replace(/^0+(?=\d)/, '')).join('-');

/** What ids of one kind share: `fr` for `FR-001`, `req~` for `req~loan`, `feature` for `feature.map`. */
export const familyOf = (name: string): string | undefined =>
  /^[a-z-]+(?=:)|^[a-z]+(?:~|(?=[-._\d]))/.exec(name.toLowerCase())?.[0] ??
  (/^\d+\.\d+$/.test(name) ? 'numbered' : undefined);

function shortNames({ id, format, label, aliases = [], parent, deltas = [], status }: Node): string[] {
  const own = parent ? [] : [id.startsWith(`${format}:`) ? id.slice(format.length + 1) : id];
  // A requirement that a proposal is yet to add is cited through that proposal.
  const promised = status === 'archived' ? [] : deltas.filter(({ operation }) => operation === 'added');
  return [...own, ...(label ? [label] : []), ...aliases, ...promised.map(({ title }) => title)];
}

const indexOf = oncePer((graph: Graph) => {
  const byName = new Map<string, Node[]>();
  const families = new Set<string | undefined>();
  for (const node of graph.nodes.values()) {
    families.add(node.format);
    for (const name of shortNames(node)) addTo(byName, name, node);
  }
  const byKey = new Map<string, Node[]>();
  for (const [name, nodes] of byName) {
    const key = keyOfName(name);
    byKey.set(key, byKey.get(key)?.concat(nodes) ?? nodes);
    if (!name.includes(' ')) families.add(familyOf(name));
  }
  families.delete(undefined);
  return { byKey, families };
});

const nodesCalled = (graph: Graph, name: string): Node[] => [...new Set(indexOf(graph).byKey.get(keyOfName(name)))];

/** The graph has ids of this kind, so one that it lacks is no ticket or standard from elsewhere. */
export const knowsFamily = (graph: Graph, name: string): boolean => indexOf(graph).families.has(familyOf(name));

const promisedBy = (proposal: Node, spec: Node): boolean =>
  proposal.deltas?.some(({ target }) => target.startsWith(`${spec.id}#`)) ?? false;

/** The documents that `001-holds#FR-001` or `SPEC-0001/AC-2` starts with, and the name that follows. */
export function splitName(graph: Graph, name: string): { documents: Node[]; local: string } {
  const cut = name.includes('#') ? name.indexOf('#') : name.lastIndexOf('/');
  if (cut <= 0) return { documents: [], local: name };
  const first = name.slice(0, cut);
  const exact = graph.get(first);
  return { documents: exact ? [exact] : nodesCalled(graph, first), local: name.slice(cut + 1) };
}

/** A document that is cited by the name of its file, as `SPEC-0001-rides`, or by a section, as `SPEC-0001#design`. */
export function documentsMeant(graph: Graph, name: string): Node[] {
  const id = /^([A-Z]+-\d+)-[a-z]/.exec(name)?.[1];
  if (id) return nodesCalled(graph, id);
  const { documents, local } = splitName(graph, name);
  return documents.filter(({ sections = [] }) => sections.some((each) => keyOfName(each.name) === keyOfName(local)));
}

/** Every node that a name could mean. */
export function nodesMeant(graph: Graph, name: string): Node[] {
  const exact = graph.get(name);
  if (exact) return [exact];
  const { documents, local } = splitName(graph, name);
  const parts = nodesCalled(graph, local).filter((node) =>
    documents.some((document) => node.parent === document.id || promisedBy(node, document)),
  );
  return parts.length > 0 ? parts : nodesCalled(graph, name);
}

const NUMBERED = /^[a-z]{1,12}(?:[-_][a-z]{1,12}){0,2}[-_ ]?\d+(?:[._-]\d+)*$/i;

/** Only ids such as `FR-001` are found in the name of a test, or in a comment that is no tag. */
export const hasNumberedIds = oncePer((graph: Graph): boolean => {
  for (const node of graph.nodes.values())
    if (shortNames(node).some((name) => NUMBERED.test(name) && !name.startsWith('task-'))) return true;
  return false;
});
