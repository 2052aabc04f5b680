import { isTestFile } from '../code/file-roles.js';
import type { Intent } from '../graph/intent.js';
import { groupBy } from '../model/collections.js';
import type { Node } from '../model/graph.js';
import type { ResolvedTag } from '../trace/stated/resolve-tags.js';
import { scanFor, tagsIn } from '../trace/stated/scan.js';
import { workOf } from './order.js';

const isTest = ({ verifies, path }: ResolvedTag): boolean => verifies === true || isTestFile(path);

/** A format may list the kinds of coverage that a requirement needs. */
function needsTest({ attributes }: Node): boolean {
  const needs = attributes?.needs;
  return !Array.isArray(needs) || needs.some((kind) => String(kind).includes('test'));
}

/**
 * The open requirements of a spec with no tasks whose code and tests are there. Only the code's own word counts: neither
 * a guess nor a file that the requirement names shows that the work was done.
 */
export async function builtRequirements(intent: Intent, spec: Node): Promise<Set<Node>> {
  const { graph } = intent;
  const open = workOf(graph, spec).filter(({ type, done }) => type === 'requirement' && !done);
  if (open.length === 0) return new Set();
  const current = tagsIn(intent, await scanFor(intent, open)).filter(
    ({ node, form, revision }) => form !== 'see' && (revision === undefined || revision === node?.revision),
  );
  const tagsOf = groupBy(current, ({ node }) => node);
  return new Set(
    open.filter((node) => {
      const tags = tagsOf.get(node) ?? [];
      const hasTest = tags.some(isTest) || graph.to(node.id, 'verifies').length > 0;
      return tags.some((tag) => !isTest(tag)) && (hasTest || !needsTest(node));
    }),
  );
}
