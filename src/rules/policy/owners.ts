import { CODEOWNERS_PATHS } from '../../config/codeowners.js';
import { isSpec } from '../../graph/components.js';
import type { Intent } from '../../graph/intent.js';
import { componentsAround, handleOf, ownerSources } from '../../graph/owners.js';
import { groupBy } from '../../model/collections.js';
import { quotedList, strictest, type Level } from '../../model/finding.js';
import type { Node } from '../../model/graph.js';
import type { LevelsInForce, Loss } from './loss.js';

/** Empty when anyone with write permission counts as an owner. */
async function handlesOf(intent: Intent, node: Node): Promise<string[]> {
  const sources = await ownerSources(intent, {
    path: node.path,
    components: componentsAround(intent, node.path, node.id),
  });
  return (
    sources
      .map(({ owners }) => owners.flatMap((owner) => handleOf(owner) ?? []))
      .find((handles) => handles.length > 0) ?? []
  );
}

/** Owners approve, and may also waive any gate, so every gate on a node loses force when it gains owners. */
function forceOn(forces: LevelsInForce, node: Node): Level | undefined {
  if (node.gate) return node.gate.active ? node.gate.level : undefined;
  const blockingRules = [forces.ofDriftRules(), forces.ofRule('approval-missing')].filter((level) => level === 'block');
  return strictest([forces.ofGatesOn(node), ...blockingRules]);
}

export async function ownerLosses(forces: LevelsInForce): Promise<Loss[]> {
  const { base, proposed, files, diff } = forces.change;
  const codeOwners = files.find(({ path }) => CODEOWNERS_PATHS.includes(path));
  const isOwned = (node: Node): boolean =>
    isSpec(node) || ['component', 'gate', 'adr', 'interface'].includes(node.type);
  const candidates = codeOwners
    ? [...base.graph.nodes.values()].filter(isOwned)
    : diff.changed.map(({ before }) => before).filter((node) => node.type === 'component');

  const widened: { node: Node; gained: string; level: Level | undefined }[] = [];
  for (const node of candidates) {
    const after = proposed.graph.get(node.id);
    const [was, is] = [await handlesOf(base, node), after ? await handlesOf(proposed, after) : undefined];
    const added = is?.filter((handle) => !was.includes(handle)) ?? [];
    if (!after || was.length === 0 || (added.length === 0 && is?.length !== 0)) continue;
    widened.push({
      node: after,
      gained: added.length > 0 ? quotedList(added) : 'Anyone with write permission',
      level: forceOn(forces, node),
    });
  }
  return [...groupBy(widened, ({ gained }) => gained)].map(([gained, group]) => {
    const { node } = group[0]!;
    return {
      level: strictest(group.map(({ level }) => level)),
      message: `${gained} could now approve and waive for ${quotedList(group.map((entry) => entry.node.id))}.`,
      path: codeOwners?.path ?? node.path,
      line: codeOwners ? 1 : node.line,
      node: node.id,
    };
  });
}
