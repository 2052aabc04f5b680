import type { FileChange } from '../git/changes.js';
import { groupBy, oncePer, uniqueBy } from '../model/collections.js';
import type { Node } from '../model/graph.js';
import type { ChangeSet } from './change-set.js';
import { governingSpecs } from './governance.js';

/** Changed files that the same specs govern. */
export interface GovernedCode {
  files: FileChange[];
  specs: Node[];
  /** Those of them that the pull request cites or changes, and the proposals that it brings for them. */
  claimed: Node[];
}

/** A proposal speaks for the specs that its deltas edit. */
function proposalsFor(change: ChangeSet, specs: Node[]): Node[] {
  const editsOne = (proposal: Node): boolean =>
    (proposal.deltas ?? []).some(({ target }) => specs.some((spec) => target.startsWith(`${spec.id}#`)));
  return change.head.graph.ofType('spec').filter(editsOne);
}

/** It includes edits to comments alone. Rules leave those out last, because that takes a parse. */
export const governedCode = oncePer(async (change: ChangeSet): Promise<GovernedCode[]> => {
  const governed = change.codeFiles().flatMap((file) => {
    const specs = uniqueBy(
      change.sides.flatMap((side) => governingSpecs(side, file.path)),
      (spec) => spec.id,
    );
    return specs.length > 0 ? [{ file, specs }] : [];
  });
  return [...groupBy(governed, ({ specs }) => specs.map((spec) => spec.id).join()).values()].map((group) => {
    const { specs } = group[0]!;
    const claimed = [...specs, ...proposalsFor(change, specs)].filter((spec) => change.citesOrChanges(spec));
    return { files: group.map(({ file }) => file), specs, claimed };
  });
});

/** The groups that hold a real change of code, with only those files, the ones that still exist first. */
export async function withRealChanges(change: ChangeSet, groups: GovernedCode[]): Promise<GovernedCode[]> {
  const real = new Set(await change.withChangedCode(groups.flatMap((group) => group.files)));
  const goneLast = (a: FileChange, b: FileChange): number =>
    Number(a.status === 'removed') - Number(b.status === 'removed');
  return groups
    .map((group) => ({ ...group, files: group.files.filter((file) => real.has(file)).sort(goneLast) }))
    .filter((group) => group.files.length > 0);
}
