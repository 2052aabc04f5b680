import { Outline } from '../parsing/markdown/outline.js';
import { readTexts } from '../git/snapshot.js';
import { filesOf } from '../graph/graph.js';
import { isRetired } from '../graph/governance.js';
import { isTarget, mayJudge } from '../graph/gate-scope.js';
import { isSpec } from '../graph/components.js';
import type { Node } from '../model/graph.js';
import type { GateContext } from './check.js';

/** The documents that a quality gate judges. Retiring an old document does not mean having to polish it first. */
export const documentsOf = ({ gate, change, nodes }: GateContext): Node[] =>
  nodes.filter((node) => node.sections && !isRetired(node) && mayJudge(gate, change.head.graph, node));

/** For what is asked of a kind of document: one list of sections cannot fit a component's specs and its runbooks too. */
export function specsAndTargetsOf(context: GateContext): Node[] {
  return documentsOf(context).filter((node) => isSpec(node) || isTarget(context.gate, node));
}

/** The Markdown files of a document, by their paths. */
export async function outlinesOf({ change }: GateContext, node: Node): Promise<Map<string, Outline>> {
  const texts = await readTexts(
    change.head.snapshot,
    filesOf(node).filter((path) => /\.(?:md|markdown)$/i.test(path)),
  );
  return new Map([...texts].map(([path, text]) => [path, new Outline(text)]));
}
