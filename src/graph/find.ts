import { CannotJudge } from '../model/errors.js';
import { quoted, quotedList } from '../model/finding.js';
import type { Node } from '../model/graph.js';
import { nearest } from '../model/words.js';
import { namesOf } from './citations.js';
import { filesOf, type Graph } from './graph.js';

function isCalled(node: Node, name: string): boolean {
  const names = [...namesOf(node), ...(node.parent ? [node.label ?? ''] : filesOf(node))];
  return (
    names.some((each) => each.toLowerCase() === name) ||
    (!node.parent && node.path.toLowerCase().replace(/\/[^/]*$/, '') === name)
  );
}

/** The node that a person means: by its id, by the name that its team uses, or by its file or folder. */
export function findNode(
  graph: Graph,
  name: string,
  what = 'node',
  isWanted: (node: Node) => boolean = () => true,
): Node {
  const exact = graph.get(name);
  if (exact && isWanted(exact)) return exact;
  const candidates = [...graph.nodes.values()].filter(isWanted);
  const wanted = name.toLowerCase().replace(/^\.\/|\/$/g, '');
  const matches = candidates.filter((node) => isCalled(node, wanted));
  if (matches.length === 1) return matches[0]!;
  if (matches.length > 1)
    throw new CannotJudge(
      `${quoted(name)} could be ${quotedList(
        matches.map(({ id }) => id),
        5,
        'or',
      )}. Give the whole id.`,
    );
  const guess = nearest(name, candidates.flatMap(namesOf));
  throw new CannotJudge(`There is no ${what} ${quoted(name)}.${guess ? ` Did you mean ${quoted(guess)}?` : ''}`);
}
