import { readFormats } from '../../src/formats/index.js';
import { ParseCache } from '../../src/parsing/parse-cache.js';
import { memorySnapshot } from '../../src/git/snapshot.js';
import { Graph } from '../../src/graph/graph.js';
import { configSchema } from '../../src/model/config-schema.js';
import type { Node } from '../../src/model/graph.js';
import { fixture, type Files } from '../support/repo.js';
import { reviewOf } from '../support/review.js';

/** A format's example repository, with some files edited, added or deleted. */
export function example(format: string, edits: Files = {}): Record<string, string | Buffer> {
  const files: Record<string, string | Buffer> = fixture(`formats/${format}`);
  for (const [path, edit] of Object.entries(edits)) {
    if (edit === null) delete files[path];
    else files[path] = typeof edit === 'function' ? edit(String(files[path])) : edit;
  }
  return files;
}

const local = (id: string): string => id.slice((id.includes('#') ? id.indexOf('#') : id.indexOf(':')) + 1);

/** Reads files from memory. Its lists name a node by the last part of its id. */
export async function read(files: Record<string, string | Buffer>, config: object = {}) {
  const graph = new Graph(await readFormats(memorySnapshot(files), configSchema.parse(config), new ParseCache()));
  const nodes = [...graph.nodes.values()];
  return {
    graph,
    nodes,
    node: (name: string): Node => nodes.find((node) => node.id === name || local(node.id) === name)!,
    names: (type: Node['type']): string[] => nodes.filter((node) => node.type === type).map((node) => local(node.id)),
    edges: graph.edges.map(({ src, type, dst }) => `${local(src)} ${type} ${local(dst)}`),
    rules: graph.diagnostics.map((diagnostic) => diagnostic.rule),
    messages: graph.diagnostics.map((diagnostic) => diagnostic.message),
  };
}

/** Reviews a change to a format's example, and gives that format's own findings. */
export async function findingsIn(format: string, head: Files, base: Files = {}) {
  const { findings } = await reviewOf({ base: example(format, base), head });
  return findings.filter(({ rule, introduced }) => introduced && rule.startsWith(`${format}/`));
}
