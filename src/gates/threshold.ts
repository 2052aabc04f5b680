import * as z from 'zod';
import { specsOf } from '../graph/components.js';
import { isRetired } from '../graph/governance.js';
import type { Graph } from '../graph/graph.js';
import { quotedList } from '../model/finding.js';
import { settingsOf, type Check, type DescribedCheck } from './check.js';

const settingsSchema = z.object({
  metric: z.literal('intent_coverage').default('intent_coverage'),
  threshold: z.number().min(0).max(100),
});

/** The share of components that have a spec in force. */
function intentCoverage(graph: Graph): { percent: number; lacking: string[] } {
  const components = graph.ofType('component').map(({ id }) => id);
  const lacking = components.filter((id) => specsOf(graph, id).every(isRetired));
  return {
    percent: components.length === 0 ? 100 : (100 * (components.length - lacking.length)) / components.length,
    lacking,
  };
}

const runThreshold: Check = (context) => {
  const { threshold: least } = settingsOf(context, settingsSchema);
  const [before, after] = [intentCoverage(context.change.base.graph), intentCoverage(context.change.head.graph)];
  if (after.percent >= least) return { problems: [] };
  const newestFirst = after.lacking.toSorted(
    (a, b) => Number(before.lacking.includes(a)) - Number(before.lacking.includes(b)),
  );
  const problem = {
    message: `${Math.floor(after.percent)}% of the components have a spec, and the least allowed is ${least}%.`,
    fix: `Write a spec for ${quotedList(newestFirst, 3, 'or')}.`,
    path: context.gate.path,
    line: context.gate.line,
    existing: after.percent >= before.percent,
  };
  return { problems: [problem] };
};

export const threshold: DescribedCheck = {
  failsWhen: 'The share of components with a spec falls, and ends below the threshold.',
  why: 'Coverage is lost one new component at a time.',
  run: runThreshold,
};
