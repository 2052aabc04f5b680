// The names by which code may cite a node.
import { addTo, groupBy, oncePer, remembering, unique } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import { isPrintableAscii } from '../../model/words.js';
import type { Graph } from '../../graph/graph.js';

/** `FR-001`, `fr_1` and `FR001` have one key. */
export function keyOfName(name: string): string {
  const parts = name.toLowerCase().match(isPrintableAscii(name) ? /[a-z]+|\d+/g : /\p{L}+|\d+/gu) ?? [];
  return parts.map((part) => (part.startsWith('0') ? part.replace(/^0+(?=\d)/, '') : part)).join('-');
}

/** What ids of one kind share: `fr` for `FR-001`, `req~` for `req~loan`, `feature` for `feature.map`. */
export const familyOf = (name: string): string | undefined =>
  /^[a-z-]+(?=:)|^[a-z]+(?:~|(?=[-._\d]))/.exec(name.toLowerCase())?.[0] ??
  (/^\d+\.\d+$/.test(name) ? 'numbered' : undefined);

/** The nodes of each name, as it is written. */
const nodesByName = oncePer((graph: Graph) => {
  const byName = new Map<string, Node[]>();
  graph.nodes.forEach((node) => {
    const { id, format, label, aliases, parent, deltas, status } = node;
    if (!parent) addTo(byName, id.startsWith(`${format}:`) ? id.slice(format.length + 1) : id, node);
    if (label) addTo(byName, label, node);
    aliases?.forEach((alias) => addTo(byName, alias, node));
    // A requirement that a proposal is yet to add is cited through that proposal.
    if (!deltas || status === 'archived') return;
    for (const { operation, title } of deltas) if (operation === 'added') addTo(byName, title, node);
  });
  return byName;
});

/** Up to three letters of its first word. Names with one key share them, and they are far quicker to find. */
const initialOf = (name: string): string => /^[^a-z\u0080-\uffff]*([a-z]{1,3})/.exec(name.toLowerCase())?.[1] ?? '';

const nodesByKey = oncePer((graph: Graph) => {
  const byName = nodesByName(graph);
  const byInitial = groupBy(byName.keys(), (name) => initialOf(isPrintableAscii(name) ? name : keyOfName(name)));
  return remembering((initial) => {
    const byKey = new Map<string, Node[]>();
    for (const name of byInitial.get(initial) ?? []) {
      const key = keyOfName(name);
      byKey.set(key, (byKey.get(key) ?? []).concat(byName.get(name)!));
    }
    return byKey;
  });
});

function nodesCalled(graph: Graph, name: string): Node[] {
  const key = keyOfName(name);
  return unique(nodesByKey(graph)(initialOf(key)).get(key) ?? []);
}

const familiesOf = oncePer((graph: Graph) => {
  const ofNames = [...nodesByName(graph).keys()]
    .filter((name) => !name.includes(' '))
    .flatMap((name) => familyOf(name) ?? []);
  return new Set<string | undefined>([...ofNames, ...[...graph.nodes.values()].map(({ format }) => format)]);
});

/** The graph has ids of this kind, so one that it lacks is no ticket or standard from elsewhere. */
export const knowsFamily = (graph: Graph, name: string): boolean => familiesOf(graph).has(familyOf(name));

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
export const hasNumberedIds = oncePer((graph: Graph): boolean =>
  [...nodesByName(graph).keys()].some((name) => !name.startsWith('task-') && NUMBERED.test(name)),
);
