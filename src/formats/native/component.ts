import * as z from 'zod';
import { GLOB_LIMITS, isWithinLimits } from '../../model/globs.js';
import type { Edge, EdgeType, Node } from '../../model/graph.js';
import type { Reading } from '../format.js';
import { statusFields } from '../shared/status.js';
import { listOf, readYaml, scalar, validated, type KeyPath } from '../../parsing/yaml.js';
import { defaultComponentId, NATIVE } from './ids.js';
import { misspeltKeys } from './misspelt-keys.js';

const inferredLink = z.object({
  id: z.string(),
  confidence: z.number().min(0).max(1).default(1).describe('Below 1, nobody has confirmed the link.'),
  evidence: z.string().optional(),
});
const links = listOf(z.union([z.string(), inferredLink])).default([]);

export const componentSchema = z.object({
  id: z.string().optional().describe('By default, COMP- and the name of the file.'),
  name: scalar.optional(),
  description: z.string().optional(),
  status: scalar.optional(),
  owners: listOf(z.string()).default([]).describe('@name, @org/team or github:org/team.'),
  paths: listOf(z.string().refine(isWithinLimits, `expected ${GLOB_LIMITS}`))
    .default([])
    .describe('Globs of its code.'),
  depends_on: links.describe('The components that it uses.'),
  specs: links.describe('The specs that govern it, where they cannot say so themselves.'),
  interfaces: z.object({ provides: links, consumes: links }).prefault({}),
  dependency_policy: z.object({ allowed_components: listOf(z.string()).optional() }).prefault({}),
  attributes: z.record(z.string(), z.unknown()).optional(),
});

const COMPONENT_KEYS = {
  '': Object.keys(componentSchema.shape),
  interfaces: ['provides', 'consumes'],
  dependency_policy: ['allowed_components'],
};

export function readComponent(text: string, path: string): Reading {
  const yaml = readYaml(text);
  const file = validated(yaml, componentSchema);
  const id = file.id?.trim() || defaultComponentId(path);
  const allowed = file.dependency_policy.allowed_components;
  const node: Node = {
    id,
    type: 'component',
    title: file.name ?? id,
    path,
    line: yaml.lineOf(['id']),
    format: NATIVE,
    ...statusFields(file.status),
    text: file.description?.replace(/\s+/g, ' ').trim(),
    owners: file.owners,
    codePaths: file.paths,
    allowedDependencies: allowed,
    attributes: file.attributes,
  };

  const edgesOf = (type: EdgeType, key: KeyPath, entries: typeof file.depends_on): Edge[] =>
    entries.map((entry, index) => {
      const link: z.infer<typeof inferredLink> = typeof entry === 'string' ? { id: entry, confidence: 1 } : entry;
      const dst = link.id.replace(/^\[\[|\]\]$/g, '');
      const evidence = link.evidence ?? key.join('.');
      return { type, src: id, dst, confidence: link.confidence, evidence, path, line: yaml.lineOf([...key, index]) };
    });
  const edges = [
    ...edgesOf('depends_on', ['depends_on'], file.depends_on),
    ...edgesOf('provides', ['interfaces', 'provides'], file.interfaces.provides),
    ...edgesOf('consumes', ['interfaces', 'consumes'], file.interfaces.consumes),
    // A guess must not block the pull request that renames its spec.
    ...edgesOf('belongs_to', ['specs'], file.specs).map((edge) => ({
      ...edge,
      src: edge.dst,
      dst: id,
      ...(edge.confidence < 1 && { external: true }),
    })),
  ];
  return { nodes: [node], edges, diagnostics: misspeltKeys(yaml, path, COMPONENT_KEYS) };
}
