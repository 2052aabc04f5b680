// Which node a tag means.
import type { Tag } from '../../code/trace/tags.js';
import type { Node } from '../../model/graph.js';
import { componentsAt, componentsOf, isSpec } from '../../graph/components.js';
import { isRetired, nodesNaming } from '../../graph/governance.js';
import type { Intent } from '../../graph/intent.js';
import { documentsMeant, nodesMeant } from './tag-names.js';

export interface ResolvedTag extends Tag {
  path: string;
  /** Absent when the id means no node, or could mean several. */
  node?: Node;
  candidates: Node[];
  confidence: number;
}

const CONFIDENCE: Record<Tag['form'], number> = { tag: 1, reference: 1, 'test name': 0.9, mention: 0.7, see: 0.5 };
const CHOSEN_BY_NEARNESS = 0.9;

function candidatesOf({ graph }: Intent, { id, phrase, form }: Tag): Node[] {
  const exact = graph.get(id);
  if (exact) return [exact];
  const byTitle = phrase ? nodesMeant(graph, phrase) : [];
  if (byTitle.length > 0) return byTitle;
  // A plain word is more likely a type, as in JSDoc's own `@implements Iterable`.
  if (/^\p{Lu}\p{L}*$/u.test(id)) return [];
  const found = nodesMeant(graph, id);
  if (form !== 'test name') return found.length > 0 ? found : documentsMeant(graph, id);
  // In `test_fr_001_3_days`, the last number is no part of the id.
  const shorter = found.length > 0 ? found : nodesMeant(graph, id.replace(/(?<=\d)-\d+$/, ''));
  return shorter.filter((node) => node.type === 'requirement' || isSpec(node));
}

function sharedFolders(a: string, b: string): number {
  const [first, second] = [a.split('/'), b.split('/')];
  return first.findIndex((name, index) => name !== second[index] || index === first.length - 1);
}

/** Keeps the candidates that lie nearest to a file, by each measure in turn. */
function nearest(intent: Intent, path: string, candidates: Node[], measures: ((document: Node) => number)[]): Node[] {
  const { graph } = intent;
  const components = componentsAt(graph, path);
  const byPlace = [
    (document: Node) => Number(nodesNaming(intent, path).some((node) => graph.documentOf(node) === document)),
    (document: Node) => Number(componentsOf(graph, document).some((each) => components.includes(each))),
    (document: Node) => sharedFolders(path, document.path),
    (document: Node) => Number(!isRetired(document)),
  ];
  let left = candidates;
  for (const measure of [...measures, ...byPlace]) {
    if (left.length < 2) break;
    const scores = left.map((node) => measure(graph.documentOf(node)));
    const best = scores.reduce((a, b) => Math.max(a, b));
    left = left.filter((_, index) => scores[index] === best);
  }
  return left;
}

/** A short id means the nearest spec: one cited beside it, that names the file, shares its component or its folder. */
export function resolveTags(intent: Intent, path: string, tags: Tag[] = []): ResolvedTag[] {
  const all = tags.map((tag) => ({ tag, candidates: candidatesOf(intent, tag) }));
  const certain = all.filter(({ candidates }) => candidates.length === 1);
  const citedOn = new Set(certain.map(({ tag, candidates }) => `${tag.line} ${candidates[0]!.id}`));
  const cited = new Set(certain.map(({ candidates }) => intent.graph.documentOf(candidates[0]!)));
  return all.map(({ tag, candidates: possible }) => {
    const isCitedHere = (document: Node): number =>
      Number(citedOn.has(`${tag.line} ${document.id}`)) + Number(cited.has(document));
    const candidates = possible.length > 1 ? nearest(intent, path, possible, [isCitedHere]) : possible;
    const confidence = Number((CONFIDENCE[tag.form] * (possible.length > 1 ? CHOSEN_BY_NEARNESS : 1)).toFixed(2));
    return { ...tag, path, candidates, confidence, node: candidates.length === 1 ? candidates[0] : undefined };
  });
}

/** Someone wrote it in order to tie this code to intent. */
export const isDeliberate = ({ form }: Tag): boolean => form === 'tag' || form === 'reference';
