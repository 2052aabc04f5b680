import { CannotJudge } from '../model/errors.js';
import { quoted, quotedList } from '../model/finding.js';
import type { Node } from '../model/graph.js';
import { nearest } from '../model/words.js';
import { namesOf } from './citations.js';
import { isRetired } from './governance.js';
import { filesOf, type Graph } from './graph.js';
import type { Intent } from './intent.js';
import { didYouMean, filesUnder, looksLikePath, nearestPaths } from './places.js';

class NoSuchNode extends CannotJudge {}

function isCalled(node: Node, name: string): boolean {
  const names = [...namesOf(node), ...(node.parent ? [node.label ?? ''] : filesOf(node))];
  return (
    names.some((each) => each.toLowerCase() === name) ||
    (!node.parent && node.path.toLowerCase().replace(/\/[^/]*$/, '') === name)
  );
}

const plainTitle = (title: string): string =>
  title
    .toLowerCase()
    .replace(/[`*]|^requirement: |\.$/g, '')
    .replace(/\s+/g, ' ')
    .trim();

/** A requirement in force comes before a task or a finished spec that repeats its title. */
function withTitle(graph: Graph, candidates: Node[], name: string): Node[] {
  const wanted = plainTitle(name);
  const all = candidates.filter(({ title }) => plainTitle(title) === wanted);
  const inForce = all.filter((node) => node.type === 'requirement' && !isRetired(graph.documentOf(node)));
  return inForce.length > 0 ? inForce : all;
}

function guessesFor(name: string, candidates: Node[]): string[] {
  const misspelt =
    nearest(name, candidates.flatMap(namesOf)) ??
    nearest(
      name,
      candidates.map(({ title }) => title),
    );
  if (misspelt) return [misspelt];
  const words = plainTitle(name);
  return candidates
    .filter(({ type, title }) => type !== 'task' && plainTitle(title).includes(words))
    .map(({ id }) => id);
}

/** The node that a person means: by its id, by the name that its team uses, by its file or folder, or by its title. */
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
  const called = candidates.filter((node) => isCalled(node, wanted));
  const matches = called.length > 0 ? called : withTitle(graph, candidates, name);
  if (matches.length === 1) return matches[0]!;
  if (matches.length > 1)
    throw new CannotJudge(
      `${quoted(name)} could be ${quotedList(
        matches.map(({ id }) => id),
        5,
        'or',
      )}. Give the whole id.`,
    );
  throw new NoSuchNode(`There is no ${what} ${quoted(name)}.${didYouMean(guessesFor(name, candidates))}`);
}

/** For a name that is no file. Where it looks like one, the error says so and names the nearest. */
export function findNodeOrExplain(intent: Intent, name: string, path = name): Node {
  try {
    return findNode(intent.graph, name, 'node or file');
  } catch (error) {
    if (!(error instanceof NoSuchNode)) throw error;
    const [inside] = filesUnder(intent, path);
    if (inside) throw new CannotJudge(`${quoted(path)} is a folder. Name a file in it, such as ${quoted(inside)}.`);
    if (!looksLikePath(path)) throw error;
    const hint = didYouMean(nearestPaths(intent, path));
    throw new CannotJudge(`There is no node or file ${quoted(path)}: that path does not exist.${hint}`);
  }
}
