import * as z from 'zod';
import { once } from '../../model/collections.js';
import { UnreadableFile } from '../../model/errors.js';
import { quoted, type Diagnostic } from '../../model/finding.js';
import { STATUSES, type Node, type NodeType } from '../../model/graph.js';
import { nearest } from '../../model/words.js';
import type { Reading } from '../format.js';
import { headingKey, Outline } from '../../parsing/markdown/outline.js';
import { statusFields } from '../shared/status.js';
import { sizeIn } from '../shared/task-words.js';
import { listOf, scalar, validated } from '../../parsing/yaml.js';
import { idInFileName, NATIVE, TYPE_OF_FOLDER, typeOfId } from './ids.js';
import { withLazySections } from './lazy-sections.js';
import { linkEdge, writtenLinks } from './links.js';
import { misspeltKeys } from './misspelt-keys.js';
import { criteriaOf, tasksOf } from './parts.js';

const frontMatterSchema = once(() =>
  z.looseObject({
    id: scalar.optional(),
    status: scalar.optional(),
    title: scalar.optional(),
    contract: listOf(z.string()).optional(),
  }),
);

const REQUIRED_SECTIONS: Partial<Record<NodeType, string[]>> = {
  spec: ['Intent', 'Goals', 'Non-goals', 'Design', 'Links', 'Acceptance Criteria'],
  adr: ['Context', 'Decision', 'Alternatives', 'Consequences', 'Links'],
};

// A rollout or a risk has a life of its own, with words such as "in progress" and "mitigated".
const FOLLOWS_APPROVAL = new Set<NodeType>(['spec', 'adr', 'feature', 'interface']);
const HOLDS_PARTS = new Set<NodeType>(['spec', 'feature']);

function missingSectionNames(node: Node, outline: Outline): string[] {
  const present = outline.headings.map((heading) => headingKey(heading.text));
  const isPresent = (wanted: string): boolean => present.some((key) => key.startsWith(wanted));
  return (REQUIRED_SECTIONS[node.type] ?? []).filter((name) => !isPresent(headingKey(name)));
}

function missingSections(node: Node, outline: Outline): Diagnostic[] {
  return missingSectionNames(node, outline).map((name) => ({
    rule: 'missing-section',
    message: `${quoted(node.id)} has no section ${quoted(name)}.`,
    fix: `Add the heading ${quoted(`## ${name}`)} and fill it in.`,
    path: node.path,
    line: node.line,
    node: node.id,
    subject: name,
  }));
}

export function unknownStatus(node: Node, line: number, known: readonly string[]): Diagnostic {
  const guess = nearest(node.statusText!, known);
  return {
    rule: 'unknown-status',
    message: `${quoted(node.id)} has the status ${quoted(node.statusText!)}, which means nothing here.`,
    fix: guess ? `Did you mean ${quoted(guess)}?` : `Use one of: ${known.join(', ')}.`,
    path: node.path,
    line,
    node: node.id,
    subject: node.statusText,
  };
}

function typeOfDocument(id: string, path: string): NodeType {
  const byId = typeOfId(id);
  if (byId && byId !== 'component' && byId !== 'gate') return byId;
  const folders = path.toLowerCase().split('/').slice(0, -1).reverse();
  return folders.map((folder) => TYPE_OF_FOLDER.get(folder)).find(Boolean) ?? 'doc';
}

/** The document's node comes first. `knownId` is from its folder or the id map. Null for a file that has no id. */
export function readDocument(text: string, path: string, knownId?: string): Reading | null {
  const outline = new Outline(text);
  if (outline.bodyLine === 1 && /^---\s*\n\w+:/.test(text))
    throw new UnreadableFile('its front matter has no closing `---`');
  const yaml = outline.frontMatter();
  const { id: writtenId, status, title, ...attributes } = validated(yaml, frontMatterSchema());
  const id = knownId ?? (writtenId?.trim() || idInFileName(path));
  if (!id) return null;

  const type = typeOfDocument(id, path);
  const owner = { id, path, type };
  const criteria = HOLDS_PARTS.has(type) ? criteriaOf(outline, owner) : [];
  const tasks = HOLDS_PARTS.has(type) ? tasksOf(outline, owner, criteria) : { nodes: [], edges: [] };
  const parts = [...criteria, ...tasks.nodes];

  const node: Node = {
    id,
    type,
    title: outline.title?.text ?? title ?? id,
    path,
    line: outline.title?.line ?? 1,
    endLine: outline.raw.length - (outline.raw.at(-1) === '' ? 1 : 0),
    format: NATIVE,
    ...statusFields(status),
    attributes: Object.keys(attributes).length > 0 ? attributes : undefined,
    priority: typeof attributes.priority === 'string' ? sizeIn(`(${attributes.priority})`).priority : undefined,
  };

  const keys = type === 'interface' ? ['status', 'contract'] : ['status'];
  const diagnostics = [...missingSections(node, outline), ...misspeltKeys(yaml, path, { '': keys })];
  if (node.statusText && !node.status && FOLLOWS_APPROVAL.has(type)) {
    diagnostics.push(unknownStatus(node, yaml.lineOf(['status']), [...STATUSES, 'accepted', 'active']));
  }
  const edges = writtenLinks(outline)
    .map((link) => linkEdge(owner, link))
    .filter((edge) => edge.src !== edge.dst || edge.type !== 'relates_to');
  return {
    nodes: [withLazySections(node, { parts, readText: () => text }), ...parts],
    edges: [...edges, ...tasks.edges],
    diagnostics,
  };
}
