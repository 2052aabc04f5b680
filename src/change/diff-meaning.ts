// What a node means, as named texts that can be compared and shown.
import { composed } from '../parsing/markdown/meaning.js';
import { headingKey } from '../parsing/markdown/outline.js';
import { withUniformMarks } from '../parsing/markdown/prose.js';
import { canonicalJson } from '../model/digest.js';
import type { Delta, Node } from '../model/graph.js';
import type { NodeChange } from '../model/report.js';

export type SectionChange = NodeChange['sections'][number];

export const OWN_TEXT = 'Text';

const asText = (value: unknown): string => (typeof value === 'string' ? value : canonicalJson(value));
const asList = (values: string[] | undefined): string | undefined =>
  values?.length ? values.toSorted().join(', ') : undefined;

export const deltaName = ({ operation, title }: Delta): string => `${operation} ${title}`;

function gateFacets({ gate }: Node): [string, string | undefined][] {
  if (!gate) return [];
  return [
    ['Level', gate.level],
    ['Applies to', asList(gate.appliesTo.flatMap((target) => Object.values<string>(target)))],
    ['Enforced by', canonicalJson(gate.enforcedBy)],
    ['Protects', asList(gate.protects)],
  ];
}

/** A document with no title of its own goes by its id, or by the name of its file or folder. */
export const isNamedById = ({ id, title }: Node): boolean =>
  id === title || id.endsWith(`:${title}`) || id.endsWith(`/${title}`);

function facetsOf(node: Node): Map<string, { name: string; text: string }> {
  const named: [string, string | undefined][] = [
    ['Title', node.text?.includes(node.title) || isNamedById(node) ? undefined : node.title],
    [OWN_TEXT, node.text],
    ...(node.sections ?? []).map(({ name, text }): [string, string] => [name, text]),
    ...(node.deltas ?? []).map((delta): [string, string] => [
      deltaName(delta),
      delta.text || (delta.renamedTo ?? delta.operation),
    ]),
    ...Object.entries(node.attributes ?? {}).map(([name, value]): [string, string] => [name, asText(value)]),
    ['Revision', node.revision?.toString()],
    ['Owners', asList(node.owners)],
    ['Paths', node.type === 'component' ? asList(node.codePaths) : undefined],
    ['Allowed dependencies', node.allowedDependencies && (asList(node.allowedDependencies) ?? 'none')],
    ...gateFacets(node),
  ];
  const facets = new Map<string, { name: string; text: string }>();
  const occurrences = new Map<string, number>();
  for (const [name, text] of named) {
    if (!text) continue;
    const key = headingKey(name);
    occurrences.set(key, (occurrences.get(key) ?? 0) + 1);
    facets.set(`${key} ${occurrences.get(key)}`, { name, text });
  }
  return facets;
}

const withFoldedLinks = (text: string): string =>
  text.replace(/\[\[[^[\]]*\]\]/g, (link) => link.toLowerCase().replaceAll(' ', ''));

/** The same for two texts that differ only as a formatter would make them. */
export const comparable = (text: string): string => withUniformMarks(withFoldedLinks(composed(text)));

export const isSameText = (a: string, b: string): boolean => a === b || comparable(a) === comparable(b);

/** `accepted` and `approved` are the same status. */
export const statusOf = (node: Node | undefined): string | undefined =>
  node?.statusIsProgress ? undefined : (node?.status ?? node?.statusText?.toLowerCase());

export function changedSections(before: Node, after: Node): SectionChange[] {
  if (before === after) return [];
  const [old, current] = [facetsOf(before), facetsOf(after)];
  return [...new Set([...current.keys(), ...old.keys()])].flatMap((key) => {
    const change = {
      name: (current.get(key) ?? old.get(key))!.name,
      before: old.get(key)?.text ?? '',
      after: current.get(key)?.text ?? '',
    };
    return isSameText(change.before, change.after) ? [] : [change];
  });
}
