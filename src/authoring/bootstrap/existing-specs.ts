// Which of the specs that a team already has serve which component, going by their links to code.
import type { Repository } from '../../git/repository.js';
import { isHypothesis, isProposal, isSpec } from '../../graph/components.js';
import { isRetired } from '../../graph/governance.js';
import type { Intent } from '../../graph/intent.js';
import { groupBy, unique } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import { listed } from '../../model/words.js';
import { LIKELY } from '../../trace/inferred/model.js';
import { linksOf, type Links } from '../../trace/links.js';

export interface Attachment {
  spec: string;
  component: string;
  /** Below 1, because a link to some files does not say that the spec governs the whole component. */
  confidence: number;
  evidence: string;
}

interface FileLink {
  path: string;
  confidence: number;
  isGuess: boolean;
}

const MOST_CONFIDENCE = 0.95;
// A spec that only brushes a component is no spec of it.
const SHARE_OF_ITS_MAIN_COMPONENT = 1 / 3;

function codeLinksOf({ graph }: Intent, links: Links, spec: Node): FileLink[] {
  return [spec, ...graph.partsOf(spec.id)].flatMap(({ id }) => [
    ...(links.toNode.get(id) ?? [])
      .filter(({ type }) => type === 'implements')
      .map(({ src, confidence }) => ({ path: src, confidence, isGuess: false })),
    ...(links.inferred.toNode.get(id) ?? [])
      .filter(({ kind, confidence }) => kind === 'code' && confidence >= LIKELY)
      .map(({ path, confidence }) => ({ path, confidence, isGuess: true })),
  ]);
}

function attachmentOf(spec: Node, component: string, links: FileLink[]): Attachment {
  const stated = links.filter(({ isGuess }) => !isGuess);
  const best = (stated.length > 0 ? stated : links).toSorted((a, b) => b.confidence - a.confidence);
  const evidence = `${stated.length > 0 ? 'stated' : 'guessed'} links to ${listed(unique(best.map(({ path }) => path)), 2)}`;
  return { spec: spec.id, component, confidence: Math.min(MOST_CONFIDENCE, best[0]!.confidence), evidence };
}

/** `homeless` are the specs in force that lead to no component. */
export async function attachSpecs(
  intent: Intent,
  repository: Repository | undefined,
  componentAt: (path: string) => string | undefined,
): Promise<{ attachments: Attachment[]; homeless: string[] }> {
  const { graph } = intent;
  const specs = [...graph.nodes.values()].filter(
    (node) => isSpec(node) && !node.parent && !isRetired(node) && !isHypothesis(node) && !isProposal(node),
  );
  const loose = specs.filter(({ id }) => !graph.targets(id, 'belongs_to').some(({ type }) => type === 'component'));
  if (loose.length === 0) return { attachments: [], homeless: [] };

  const links = await linksOf(intent, repository);
  const attachments = loose.flatMap((spec) => {
    const byComponent = groupBy(codeLinksOf(intent, links, spec), ({ path }) => componentAt(path));
    byComponent.delete(undefined);
    const most = Math.max(...[...byComponent.values()].map(({ length }) => length));
    return [...byComponent]
      .filter(([, found]) => found.length >= most * SHARE_OF_ITS_MAIN_COMPONENT)
      .map(([component, found]) => attachmentOf(spec, component!, found));
  });
  const attached = new Set(attachments.map(({ spec }) => spec));
  return { attachments, homeless: loose.map(({ id }) => id).filter((id) => !attached.has(id)) };
}
