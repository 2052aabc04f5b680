// The requirements that a pull request says are done, and so must show a test for.
import type { ChangeSet } from '../../change/change-set.js';
import { isManifest, needsNoSpec } from '../../code/file-roles.js';
import { isSourceFile } from '../../code/languages.js';
import { coversFile, coversNode, type Gate } from '../../graph/gate-scope.js';
import { oncePer } from '../../model/collections.js';
import { editsOf } from '../../trace/edited.js';
import { changesCode } from '../../trace/stated/changed-tags.js';
import { reimplemented } from '../../trace/stated/reimplemented.js';
import { requirementsOfChange, type Requirement } from '../../trace/stated/requirements.js';

export interface Claim {
  requirement: Requirement;
  how: 'ticked' | 'added' | 'changed' | 'reimplemented';
}

/** `exempt` and `ignore` hide no code from a gate. */
const bringsCode = oncePer(async (change: ChangeSet): Promise<boolean> => {
  if (await changesCode(change)) return true;
  const sources = change.files.filter(({ path }) => isSourceFile(path) && !needsNoSpec(path) && !isManifest(path));
  return (await change.withChangedCode(sources)).length > 0;
});

export async function claimsUnder(gate: Gate, change: ChangeSet): Promise<Claim[]> {
  const edits = editsOf(change);
  const ticked = new Set(change.diff.ticked.map(({ id }) => id));
  const tagged = await reimplemented(change);
  const claims: Claim[] = [];
  for (const requirement of requirementsOfChange(change)) {
    const { id, node } = requirement;
    const { kind, before } = edits.get(id) ?? {};
    if (!kind && !tagged.has(id)) continue;
    const isCovered = change.sides.some((side) => {
      const known = [node, before].flatMap((each) => (each && side.graph.get(each.id)) ?? []);
      const hasFile = tagged.get(id)?.some((path) => coversFile(gate, side, path));
      return hasFile || known.some((each) => coversNode(gate, side.graph, each));
    });
    if (!isCovered) continue;
    if (ticked.has(id)) claims.push({ requirement, how: 'ticked' });
    else if ((kind === 'added' || kind === 'changed') && (await bringsCode(change)))
      claims.push({ requirement, how: kind });
    else if (tagged.has(id)) claims.push({ requirement, how: 'reimplemented' });
  }
  return claims;
}
