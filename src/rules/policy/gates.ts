import { activeGates, coversNode, type Gate } from '../../graph/gate-scope.js';
import { canonicalJson } from '../../model/digest.js';
import { quoted, quotedList } from '../../model/finding.js';
import type { GateTarget } from '../../model/gate.js';
import { anyGlob, globTest, isUnder } from '../../model/globs.js';
import type { Node } from '../../model/graph.js';
import type { LevelsInForce, Loss } from './loss.js';

function isStillCovered({ change: { proposed, head } }: LevelsInForce, after: Gate, target: GateTarget): boolean {
  const { appliesTo } = after.gate;
  if (appliesTo.length === 0 || appliesTo.some((each) => canonicalJson(each) === canonicalJson(target))) return true;
  if ('path' in target) return appliesTo.some((each) => 'path' in each && globTest(each.path)(target.path));
  if ('nodeType' in target) return false;
  // A target that is gone needs no gate. Its removal is judged on its own.
  const node = proposed.graph.get(target.node);
  return node ? coversNode(after, proposed.graph, node) : !head.graph.get(target.node);
}

/** What an edit to a gate's file does to it, in words that follow its id. */
function weakenings(forces: LevelsInForce, before: Gate, node: Node | undefined): string[] {
  if (!node) return ['is removed'];
  if (!node.gate) return ['can no longer be read'];
  if (!node.gate.active) return ['is switched off'];
  const after = node as Gate;
  const lostTargets = before.gate.appliesTo.filter((target) => !isStillCovered(forces, after, target));
  const lostFiles = before.gate.protects.filter((glob) => !after.gate.protects.includes(glob));
  const edits: [boolean, string][] = [
    [before.gate.level === 'block' && after.gate.level === 'warn', 'is lowered to a warning'],
    [before.gate.appliesTo.length === 0 && after.gate.appliesTo.length > 0, 'no longer covers the whole repository'],
    [
      lostTargets.length > 0,
      `no longer covers ${quotedList(lostTargets.flatMap((target) => Object.values<string>(target)))}`,
    ],
    [canonicalJson(before.gate.enforcement) !== canonicalJson(after.gate.enforcement), 'has its `enforced_by` edited'],
    [lostFiles.length > 0, `no longer protects ${quotedList(lostFiles)}`],
  ];
  return edits.filter(([happens]) => happens).map(([, words]) => words);
}

function editedGates(forces: LevelsInForce): Loss[] {
  const { base, proposed, policy } = forces.change;
  return activeGates(base.graph).flatMap((before) => {
    const after = proposed.graph.get(before.id);
    const inForce = policy.graph.get(before.id)?.gate;
    if (after === before || !inForce?.active) return [];
    return weakenings(forces, before, after).map((words) => ({
      level: inForce.level,
      message: `The gate ${quoted(before.id)} ${words}.`,
      path: (after ?? before).path,
      line: after?.line ?? 1,
      node: before.id,
      // A waiver's fingerprint rests on this, so it holds only what the file says.
      detail: canonicalJson(after?.gate && { ...after.gate, enforcement: undefined }),
    }));
  });
}

function editedProtectedFiles({ gates, change: { files, head } }: LevelsInForce): Loss[] {
  return gates.flatMap(({ id, gate }) => {
    const isProtected = anyGlob(gate.protects);
    return files
      .filter(({ path }) => isProtected(path))
      .map(({ path }) => ({
        level: gate.level,
        message: `The gate ${quoted(id)} relies on ${quoted(path)}, which this pull request edits.`,
        path,
        line: 1,
        node: id,
        detail: head.snapshot.files.get(path),
      }));
  });
}

/** A gate that cannot be read blocks everything, so removing it takes force away. */
function removedUnreadableGates({ change: { base, proposed } }: LevelsInForce): Loss[] {
  // A broken link may stand for a whole folder of gates.
  const isKept = (path: string): boolean => proposed.graph.ofType('gate').some((gate) => isUnder(gate.path, path));
  return base.graph
    .ofType('gate')
    .filter(({ unreadable, path }) => unreadable && !isKept(path))
    .map(({ id, path }) => ({
      level: 'block',
      message: `The gate ${quoted(id)} is removed.`,
      path,
      line: 1,
      node: id,
    }));
}

export const gateLosses = (forces: LevelsInForce): Loss[] => [
  ...editedGates(forces),
  ...editedProtectedFiles(forces),
  ...removedUnreadableGates(forces),
];
