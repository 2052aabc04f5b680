// The Backstage catalog: `catalog-info.yaml`, and the files that its Locations name.
import * as z from 'zod';
import { anyGlob } from '../model/globs.js';
import type { EdgeType, NodeType } from '../model/graph.js';
import { dataText, looseText, looseTexts } from '../parsing/data.js';
import { Draft } from './shared/draft.js';
import { mergeReadings, type Format, type Reading } from './format.js';
import { folderOf, inFolder, linkedPath, nameOf } from '../model/paths.js';
import type { Source } from './source.js';
import { isRecord, readYaml, scalar, validated, type Yaml } from '../parsing/yaml.js';

const BACKSTAGE = 'backstage';
const API_VERSION = /^["']?apiVersion["']?:[^\S\n]*["']?backstage\.io\//m;
// A software template's skeleton is no catalog until it is filled in.
const TEMPLATED = /^ {1,4}name:[^{\n]{0,100}\{\{|^\s{0,20}\{%|\{\{ ?cookiecutter\./m;
// People write it for "none", and YAML takes it for the start of a list.
const LONE_DASH = /^( +lifecycle: +)-[ \t]*$/m;

const TYPES = new Map<string, NodeType>([
  ['component', 'component'],
  ['resource', 'component'],
  ['api', 'interface'],
  ['system', 'doc'],
  ['domain', 'doc'],
]);

const RELATIONS: { field: string; type: EdgeType; kind: string; isReversed?: boolean }[] = [
  { field: 'system', type: 'belongs_to', kind: 'system' },
  { field: 'domain', type: 'belongs_to', kind: 'domain' },
  { field: 'subcomponentOf', type: 'belongs_to', kind: 'component' },
  { field: 'providesApis', type: 'provides', kind: 'api' },
  { field: 'consumesApis', type: 'consumes', kind: 'api' },
  { field: 'dependsOn', type: 'depends_on', kind: 'component' },
  { field: 'dependencyOf', type: 'depends_on', kind: 'component', isReversed: true },
];

const entitySchema = () =>
  z.object({
    kind: z.string(),
    metadata: z.object({ name: scalar, namespace: looseText, title: looseText, description: looseText }),
    spec: z.record(z.string(), z.unknown()).default({}),
  });

interface Catalog extends Reading {
  /** Globs from the root. */
  targets: string[];
}

function idOf(reference: string, kind: string, namespace: string): string {
  const [name, ownKind = kind] = reference.trim().split(':').toReversed();
  return `${BACKSTAGE}:${ownKind}:${name!.includes('/') ? name : `${namespace}/${name}`}`.toLowerCase();
}

function documentsOf(text: string): Yaml[] {
  let line = 1;
  return text.split(/^(?=---(?:\s|$))/m).flatMap((document) => {
    const firstLine = line;
    line += document.split('\n').length - 1;
    return API_VERSION.test(document) ? [readYaml(document.replace(LONE_DASH, "$1'-'"), firstLine)] : [];
  });
}

/** A definition is inline text, or a placeholder such as `$text: ./api.yaml`. A URL is recorded and never fetched. */
function definitionOf(definition: unknown, path: string): { contracts?: string[]; text?: string } {
  const [key, target] = (isRecord(definition) && Object.entries(definition)[0]) || [];
  const file = key?.startsWith('$') && typeof target === 'string' ? linkedPath(path, target) : undefined;
  return file ? { contracts: [file] } : { text: dataText(definition) };
}

function readCatalog(text: string, path: string): Catalog {
  const draft = new Draft(BACKSTAGE, path);
  const targets: string[] = [];
  const schema = entitySchema();
  for (const yaml of TEMPLATED.test(text) ? [] : documentsOf(text)) {
    const { kind: writtenKind, metadata, spec } = validated(yaml, schema);
    const kind = writtenKind.toLowerCase();
    const { name, namespace = 'default' } = metadata;
    if (kind === 'location')
      targets.push(
        ...[spec.target, spec.targets]
          .flatMap((each) => looseTexts.parse(each))
          .flatMap((target) => linkedPath(path, target) ?? []),
      );
    const type = TYPES.get(kind);
    if (!type) continue;

    const [owner, lifecycle, subtype] = [spec.owner, spec.lifecycle, spec.type].map((value) => looseText.parse(value));
    const definition = definitionOf(spec.definition, path);
    const { id } = draft.add(type, idOf(name, kind, namespace), {
      title: metadata.title ?? name,
      label: name,
      kind,
      line: yaml.lineOf(['metadata', 'name']),
      status: lifecycle?.toLowerCase() === 'deprecated' ? 'deprecated' : undefined,
      statusText: lifecycle,
      text: [dataText(metadata.description), definition.text].filter(Boolean).join('\n'),
      contracts: definition.contracts,
      attributes: { type: subtype, owner: owner?.replace(/^group:(?:default\/)?/i, '') },
    });
    for (const relation of RELATIONS) {
      for (const reference of looseTexts.parse(spec[relation.field])) {
        const other = idOf(reference, relation.kind, namespace);
        draft.link(
          relation.type,
          relation.isReversed ? other : id,
          relation.isReversed ? id : other,
          yaml.lineOf(['spec', relation.field]),
        );
      }
    }
  }
  // No field lists source paths. The folder is a fair guess for a component that has its own file.
  const [only, second] = draft.nodes.filter((node) => node.kind === 'component');
  if (only && !second && /^catalog-info\./i.test(nameOf(path))) only.codePaths = [inFolder(folderOf(path), '**')];
  return { ...draft.reading, targets };
}

async function read(source: Source): Promise<Reading> {
  const catalogs: Catalog[] = [];
  const seen = new Set<string>();
  let paths =
    source.folders.length > 0
      ? source.withExtension('.yaml', '.yml')
      : source.named('catalog-info.yaml', 'catalog-info.yml');
  while (paths.length > 0) {
    for (const path of paths) seen.add(path);
    const found = [...(await source.parse(paths, { name: 'backstage-catalog', parse: readCatalog })).values()];
    catalogs.push(...found);
    const targets = found.flatMap((catalog) => catalog.targets);
    paths =
      targets.length > 0
        ? source
            .withExtension('.yaml', '.yml')
            .filter(anyGlob(targets))
            .filter((path) => !seen.has(path))
        : [];
  }
  return mergeReadings(catalogs);
}

export const backstage: Format = { name: BACKSTAGE, checks: { 'duplicate-id': 'warn' }, read };
