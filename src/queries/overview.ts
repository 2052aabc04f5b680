// Where a repository stands, from its specs, its requirements and its code alone.
import { isProposal, isSpec } from '../graph/components.js';
import { isFinished } from '../graph/governance.js';
import type { Intent } from '../graph/intent.js';
import { groupBy, unique } from '../model/collections.js';
import type { Links } from '../trace/links.js';
import { LIKELY } from '../trace/inferred/model.js';
import type { Drift } from './drift.js';
import { traceMatrix, type TraceRow } from './trace.js';

export type Backing = 'stated' | 'inferred' | 'none';

export interface Overview {
  /** The specs in force, each with its requirements. */
  specs: { id: string; requirements: { id: string; code: Backing; tests: Backing }[] }[];
  /** The proposals and plans that are not finished, those under way first. */
  open: { id: string; done: number; total: number }[];
  /** Code that changed after the spec of its requirements last did, the latest first. */
  aheadOfSpec: { path: string; date: string; requirements: string[]; inferred: boolean }[];
}

function backingOf(row: TraceRow, kind: 'code' | 'test'): Backing {
  if ((kind === 'code' ? row.code : row.tests).length > 0) return 'stated';
  return row.inferred.some((link) => link.kind === kind) ? 'inferred' : 'none';
}

function openWork({ graph }: Intent): Overview['open'] {
  const open = [...graph.nodes.values()]
    .filter((node) => isSpec(node) && !node.parent && !isFinished(graph, node))
    .flatMap((spec) => {
      const tasks = graph.partsOf(spec.id).filter(({ type }) => type === 'task');
      const done = tasks.filter((task) => task.done).length;
      return tasks.length > 0 || isProposal(spec) ? [{ id: spec.id, done, total: tasks.length }] : [];
    });
  return open.sort((a, b) => b.done / (b.total || 1) - a.done / (a.total || 1));
}

function codeAhead({ graph }: Intent, links: Links, { specs }: Pick<Drift, 'specs'>): Overview['aheadOfSpec'] {
  const found = specs
    .filter(({ ahead, spec }) => ahead === 'code' && !isProposal(graph.get(spec)!))
    .flatMap(({ spec, files, last_changed: dates, inferred = false }) =>
      files.map((path) => {
        const linked = inferred
          ? links.inferred.fromFile.get(path)?.flatMap(({ node, confidence }) => (confidence >= LIKELY ? [node] : []))
          : links.fromFile.get(path)?.map(({ dst }) => dst);
        const own = (linked ?? []).filter(
          (id) => graph.get(id)?.type === 'requirement' && graph.get(id)?.parent === spec,
        );
        return { path, date: dates[path]!, requirements: own.length > 0 ? own : [spec], inferred };
      }),
    );
  return [...groupBy(found, ({ path }) => path).values()]
    .map((all) => ({
      ...all[0]!,
      requirements: unique(all.flatMap(({ requirements }) => requirements)),
      inferred: all.every(({ inferred }) => inferred),
    }))
    .sort((a, b) => b.date.localeCompare(a.date));
}

export function overviewOf(intent: Intent, links: Links, drift: Pick<Drift, 'specs'>): Overview {
  const bySpec = groupBy(traceMatrix(intent, links), ({ node }) => node.parent ?? node.id);
  const specs = [...bySpec].map(([id, rows]) => ({
    id,
    requirements: rows.map((row) => ({ id: row.node.id, code: backingOf(row, 'code'), tests: backingOf(row, 'test') })),
  }));
  return { specs, open: openWork(intent), aheadOfSpec: codeAhead(intent, links, drift) };
}
