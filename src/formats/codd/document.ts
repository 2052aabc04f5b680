// A document whose front matter, under `codd:` or `hdd:`, makes it a node of a graph.
import * as z from 'zod';
import { quoted } from '../../model/finding.js';
import type { NodeType } from '../../model/graph.js';
import { dataText, looseList, looseText, looseTexts } from '../../parsing/data.js';
import { Draft } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import { Outline } from '../../parsing/markdown/outline.js';
import { statusFields } from '../shared/status.js';
import { isRecord, validated } from '../../parsing/yaml.js';

export const CODD = 'codd';

export interface CoddLink {
  id: string;
  relation?: string;
  line: number;
}

export interface Document extends Page {
  name: string;
  type: NodeType;
  dependsOn: CoddLink[];
  dependedBy: CoddLink[];
  conventions: CoddLink[];
}

const TYPES = new Map<string, NodeType>([
  ['requirement', 'requirement'],
  ['requirements', 'requirement'],
  ['design', 'spec'],
  ['plan', 'spec'],
  ['test', 'spec'],
  ['governance', 'adr'],
]);

export const linksSchema = () =>
  looseList(
    z.preprocess((item) => (isRecord(item) ? item : { id: item }), z.object({ id: looseText, relation: looseText })),
  );

export function readDocument(text: string, path: string): Document | null {
  const outline = new Outline(text);
  const key = /^(codd|hdd):/m.exec(outline.raw.slice(0, outline.bodyLine - 1).join('\n'))?.[1];
  if (!key) return null;
  const yaml = outline.frontMatter();
  const fields = z.object({
    node_id: z.string(),
    type: looseText,
    status: looseText,
    depends_on: linksSchema(),
    depended_by: linksSchema(),
    conventions: looseList(z.object({ targets: looseTexts, reason: looseText })),
    modules: looseTexts,
    source_files: looseTexts,
    data_dependencies: z.unknown().optional(),
  });
  const own = validated(yaml, z.object({ [key]: fields }))[key]!;
  const linksOf = (field: 'depends_on' | 'depended_by'): CoddLink[] =>
    own[field].flatMap(({ id, relation }, index) =>
      id ? [{ id, relation, line: yaml.lineOf([key, field, index]) }] : [],
    );

  const draft = new Draft(CODD, path);
  if (!/^[a-z_]+:\S/.test(own.node_id)) {
    draft.report(
      'malformed-id',
      yaml.lineOf([key, 'node_id']),
      `${quoted(own.node_id)} is not a valid id.`,
      'Write it as `prefix:name`.',
    );
  }
  const page = pageOf(outline, draft, {
    kind: own.type,
    label: own.node_id,
    codePaths: own.source_files,
    ...statusFields(own.status),
  });
  const stated = (['conventions', 'modules', 'source_files', 'data_dependencies'] as const).map((name) => ({
    name,
    line: yaml.lineOf([key, name]),
    text: dataText(own[name]),
  }));
  return {
    ...page,
    sections: [...stated.filter((section) => section.text !== ''), ...page.sections],
    name: own.node_id,
    type: TYPES.get(own.type ?? '') ?? 'doc',
    dependsOn: linksOf('depends_on'),
    dependedBy: linksOf('depended_by'),
    conventions: own.conventions.flatMap(({ targets }, index) =>
      targets.map((id) => ({ id, line: yaml.lineOf([key, 'conventions', index]) })),
    ),
  };
}
