// Agent Alchemy: PRDs known by their header, and the task files that were archived from them.
import type { Node } from '../../model/graph.js';
import { fileSpec } from '../shared/folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { markedFiles } from '../shared/marks.js';
import { nameOf, withoutExtension } from '../../model/paths.js';
import type { Source } from '../source.js';
import { ALCHEMY, readSpec } from './spec.js';
import { readTasks } from './tasks.js';

async function read(source: Source): Promise<Reading> {
  const paths = (await markedFiles(source, ALCHEMY)).filter((path) => !/\.analysis\.md$/i.test(path));
  const parsed = await source.parse(paths, { name: 'agent-alchemy-spec', parse: readSpec });
  const pages = [...parsed.values()].flatMap((page) => page ?? []);
  if (pages.length === 0) return mergeReadings([]);
  const specs = pages.map((page) => {
    const stem = withoutExtension(nameOf(page.path));
    return fileSpec(ALCHEMY, withoutExtension(page.path), page, { aliases: [stem, stem.replace(/^SPEC-|-SPEC$/, '')] });
  });
  const tasks = await readTasks(source, new Map(pages.map((page) => [page.path, page])));
  const reading = mergeReadings([...specs, tasks]);
  // A deliverable has no box. Once task files record the work, they alone say when the spec is finished.
  const tracked = new Set(tasks.nodes.map(({ parent }) => parent));
  const isSuperseded = (node: Node): boolean => node.kind === 'deliverable' && tracked.has(node.parent);
  return { ...reading, nodes: reading.nodes.map((node) => (isSuperseded(node) ? { ...node, optional: true } : node)) };
}

export const agentAlchemy: Format = {
  name: ALCHEMY,
  checks: {
    'no-criteria': { level: 'info', firesWhen: 'A numbered feature has no acceptance criteria.' },
    'no-task-group': { level: 'info', firesWhen: 'An open task has no `task_group`.' },
    'missing-spec': { level: 'info', firesWhen: 'The `spec_path` of an open task does not exist.' },
  },
  read,
};
