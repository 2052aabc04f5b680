import { Outline } from '../formats/markdown/outline.js';
import { readTexts } from '../git/snapshot.js';
import { filesOf } from '../graph/graph.js';
import { isRetired } from '../graph/governance.js';
import { isTarget } from '../graph/gate-scope.js';
import { isSpec } from '../graph/components.js';
import type { Node } from '../model/graph.js';
import type { GateContext } from './check.js';

/**
 * The documents that a quality gate judges. A component's gate judges its specs, since one list of sections cannot
 * fit its decisions and runbooks too. Retiring an old document does not mean having to polish it first.
 */
export function documentsOf({ gate, nodes }: GateContext): Node[] {
  return nodes.filter((node) => node.sections && !isRetired(node) && (isSpec(node) || isTarget(gate, node)));
}

/** The Markdown files of a document, by their paths. */
export async function outlinesOf({ change }: GateContext, node: Node): Promise<Map<string, Outline>> {
  const texts = await readTexts(
    change.head.snapshot,
    filesOf(node).filter((path) => /\.(?:md|markdown)$/i.test(path)),
  );
  return new Map([...texts].map(([path, text]) => [path, new Outline(text)]));
}
