import type { FileChange } from '../git/changes.js';
import { groupBy, oncePer, uniqueBy } from '../model/collections.js';
import type { Node } from '../model/graph.js';
import type { ChangeSet } from '../change/change-set.js';
import { shippedTestFiles } from '../change/shipped-code.js';
import { isSpec } from '../graph/components.js';
import { governingSpecs, isRetired } from '../graph/governance.js';
import { touchedTags } from './stated/changed-tags.js';
import { isDeliberate, type ResolvedTag } from './stated/resolve-tags.js';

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

/** The specs and requirements that some tags cite, each with its spec. */
function taggedIntent({ head, base }: ChangeSet, tags: ResolvedTag[]): { node: Node; spec: Node }[] {
  return tags.flatMap(({ node, ...tag }) => {
    if (!node || !isDeliberate(tag) || node.type === 'task') return [];
    const spec = head.graph.get(node.parent ?? node.id) ?? base.graph.documentOf(node);
    return isSpec(spec) && !isRetired(spec) ? [{ node, spec }] : [];
  });
}

/** Naming a tagged requirement, even as `FR-001`, cites its spec. A bare number could be anything. */
const citesRequirement = (change: ChangeSet, node: Node): boolean =>
  change.citesOrChanges({ ...node, aliases: /^[A-Za-z].*[\d.~]/.test(node.label ?? '') ? [node.label!] : [] });

/** It includes edits to comments alone. Rules leave those out last, because that takes a parse. */
export const governedCode = oncePer(async (change: ChangeSet): Promise<GovernedCode[]> => {
  const { before, after } = await touchedTags(change);
  const isGoverned = (path: string): boolean => change.sides.some((side) => governingSpecs(side, path).length > 0);
  const code = [...change.codeFiles(), ...(await shippedTestFiles(change, isGoverned))];
  const governed = code.flatMap((file) => {
    const tagged = taggedIntent(change, [...(before.get(file.path) ?? []), ...(after.get(file.path) ?? [])]);
    const specs = uniqueBy(
      [...change.sides.flatMap((side) => governingSpecs(side, file.path)), ...tagged.map(({ spec }) => spec)],
      (spec) => spec.id,
    );
    return specs.length > 0 ? [{ file, specs, tagged }] : [];
  });
  return [...groupBy(governed, ({ specs }) => specs.map((spec) => spec.id).join()).values()].map((group) => {
    const { specs } = group[0]!;
    const cited = group.flatMap(({ tagged }) => tagged).filter(({ node }) => citesRequirement(change, node));
    const claimed = [...specs, ...proposalsFor(change, specs)].filter(
      (spec) => change.citesOrChanges(spec) || cited.some((each) => each.spec.id === spec.id),
    );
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
