import { isSpec } from '../graph/components.js';
import { isFinished } from '../graph/governance.js';
import type { Intent } from '../graph/intent.js';
import { CannotJudge } from '../model/errors.js';
import type { WorkLeft } from '../model/issue-plan.js';
import { workInCode } from './built.js';
import { totalsOf, unitsOf } from './units.js';

/** The specs that would get issues. Where a team writes tasks, a spec without any says what is, and plans no work. */
export async function specsWithWorkLeft(intent: Intent): Promise<WorkLeft[]> {
  const { graph, config } = intent;
  const withTasks = new Set(graph.ofType('task').map(({ parent }) => parent));
  const formatsWithTasks = new Set(graph.ofType('task').map(({ format }) => format));
  const found: WorkLeft[] = [];
  for (const spec of graph.nodes.values()) {
    if (!isSpec(spec) || isFinished(graph, spec)) continue;
    if (formatsWithTasks.has(spec.format) && !withTasks.has(spec.id) && spec.status !== 'approved') continue;
    try {
      const { built } = await workInCode(intent, spec);
      const { issues } = totalsOf(graph, spec, unitsOf(graph, spec, config.issues.per, built), built);
      if (issues > 0) found.push({ spec: spec.id, issues });
    } catch (error) {
      if (!(error instanceof CannotJudge)) throw error;
      found.push({ spec: spec.id, issues: 0, problem: error.message });
    }
  }
  return found;
}
