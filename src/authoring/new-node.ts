// Plans the file of a new document, component or interface.
import { stringify } from 'yaml';
import { findNode } from '../graph/find.js';
import { nextFreeId } from '../graph/free-id.js';
import type { Intent } from '../graph/intent.js';
import type { ContractKind } from '../model/contract.js';
import { CannotJudge } from '../model/errors.js';
import { quoted } from '../model/finding.js';
import type { Node } from '../model/graph.js';
import { folderNameOf, nativePath, slugOf } from './names.js';
import { DOCUMENT_KINDS, filled, templateFor, type DocumentKind } from './templates.js';
import type { NewFile } from './write.js';

export type NewNode = NewFile & { id: string };

const INTERFACE_PREFIXES = { api: 'API', event: 'EVT', schema: 'SCHEMA', proto: 'PROTO' } as const;
export type InterfaceKind = keyof typeof INTERFACE_PREFIXES;

export const INTERFACE_OF_CONTRACT: Record<ContractKind, InterfaceKind> = {
  openapi: 'api',
  graphql: 'api',
  asyncapi: 'event',
  'json-schema': 'schema',
  proto: 'proto',
};

export const yamlText = (value: object): string => stringify(value, { lineWidth: 0 });

/** A title is one line, and must not turn into a link or a comment. */
export const asTitle = (text: string): string =>
  text
    .replace(/\s+/g, ' ')
    .replace(/\[\[|\]\]|<!--/g, '')
    .trim();

function requireSlug(text: string): string {
  const slug = slugOf(text);
  if (slug === '') throw new CannotJudge(`${quoted(text)} has no letter or digit to make a name from.`);
  return slug;
}

function findComponent({ graph }: Intent, name: string): Node {
  if (graph.ofType('component').length === 0) {
    throw new CannotJudge(
      'There is no component yet. Run `intent bootstrap`, or `intent new component NAME --paths "src/**"`.',
    );
  }
  return graph.get(`COMP-${name}`) ?? findNode(graph, name, 'component', ({ type }) => type === 'component');
}

/** `id` is for a node that a link already names. By default it is the next free one. */
export async function newDocument(
  intent: Intent,
  kind: DocumentKind,
  componentName: string,
  title: string,
  id?: string,
): Promise<NewNode> {
  const component = findComponent(intent, componentName);
  const { prefix, folder } = DOCUMENT_KINDS[kind];
  const values = { id: id ?? nextFreeId(intent.graph, `${prefix}-`), title: asTitle(title), component: component.id };
  return {
    id: values.id,
    path: nativePath(intent, 'intent', folderNameOf(component), folder, `${values.id}-${requireSlug(title)}.md`),
    content: filled(await templateFor(intent.snapshot, kind), values),
  };
}

export function newComponent(
  intent: Intent,
  name: string,
  { paths = [], owners = [] }: { paths?: string[]; owners?: string[] } = {},
): NewNode {
  const slug = requireSlug(name.replace(/^COMP-/i, ''));
  const id = `COMP-${slug}`;
  const existing = intent.graph.get(id);
  if (existing) throw new CannotJudge(`${quoted(id)} is already in ${existing.path}.`);
  const content = yamlText({
    id,
    name: name.replace(/^COMP-/i, ''),
    owners,
    paths,
    depends_on: [],
    interfaces: { provides: [], consumes: [] },
  });
  return { id, path: nativePath(intent, 'components', `${slug}.yaml`), content };
}

/** "Users API" gives `API-USERS-V1`, or the next version where that is taken. */
export function freeInterfaceId(
  { graph }: Intent,
  kind: InterfaceKind,
  title: string,
  alsoTaken: string[] = [],
): string {
  const name = requireSlug(title).replace(/(?:-(?:api|events?|schema|proto|v\d+))+$/, '');
  for (let version = Number(/\bv(\d+)$/i.exec(title)?.[1] ?? 1); ; version++) {
    const id = `${INTERFACE_PREFIXES[kind]}-${name.toUpperCase()}-V${version}`;
    if (!graph.get(id) && !alsoTaken.includes(id)) return id;
  }
}

/** The contract stays where it lies, so that there is never a second copy to drift. */
export function newInterface(
  intent: Intent,
  id: string,
  title: string,
  { contracts = [], provider }: { contracts?: string[]; provider?: string } = {},
): NewNode {
  // With the leading slash it is plainly from the root, and no neighbour of the README.
  const pointers = contracts.map((path) => `/${path}`);
  const frontMatter = yamlText({ id, status: 'active', contract: pointers.length > 1 ? pointers : pointers[0] });
  const links = provider ? `\n## Links\n\n- Provided by: [[${provider}]]\n` : '';
  const content = `---\n${frontMatter}---\n\n# ${asTitle(title)}\n\n<!-- Who uses it, and what may they rely on? -->\n${links}`;
  return { id, path: nativePath(intent, 'interfaces', id, 'README.md'), content };
}
