import { isTestFile } from '../code/file-roles.js';
import type { Intent } from '../graph/intent.js';
import { groupBy, unique } from '../model/collections.js';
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

export interface WorkInCode {
  /** The requirements whose code and tests are there. */
  built: Set<Node>;
  /** Those that lack only a test, with the files of their code. */
  untested: Map<Node, string[]>;
}

/**
 * How far the open requirements of a spec with no tasks have come. Only the code's own word counts: neither a guess nor
 * a file that the requirement names shows that the work was done.
 */
export async function workInCode(intent: Intent, spec: Node): Promise<WorkInCode> {
  const found: WorkInCode = { built: new Set(), untested: new Map() };
  const { graph } = intent;
  const open = workOf(graph, spec).filter(({ type, done }) => type === 'requirement' && !done);
  if (open.length === 0) return found;
  const current = tagsIn(intent, await scanFor(intent, open)).filter(
    ({ node, form, revision }) => form !== 'see' && (revision === undefined || revision === node?.revision),
  );
  const tagsOf = groupBy(current, ({ node }) => node);
  for (const node of open) {
    const tags = tagsOf.get(node) ?? [];
    const code = unique(tags.filter((tag) => !isTest(tag)).map(({ path }) => path));
    if (code.length === 0) continue;
    const hasTest = tags.some(isTest) || graph.to(node.id, 'verifies').length > 0;
    if (hasTest || !needsTest(node)) found.built.add(node);
    else found.untested.set(node, code);
  }
  return found;
}
