// The names that a pull request changes in a requirement, and leaves in the code.
import type { ChangeSet } from '../../change/change-set.js';
import { editedCode } from '../../change/edited-code.js';
import { uniqueBy } from '../../model/collections.js';
import { targetsOfChange } from '../../trace/inferred/change-links.js';
import { targetOf, type Target } from '../../trace/inferred/targets.js';
import { isUnchanged } from '../spec-edits.js';
import { findInCode, isProductCode, type Sighting } from './code-search.js';
import { statedNames, type StatedName } from './stated-names.js';

interface Renaming {
  requirement: Target;
  from: StatedName;
  to: StatedName;
}

const CONTEXT = 20;
const MOST_RENAMINGS = 50;

/** The words on both sides of a name, which stay where only the name is changed. */
function placeOf({ sentence, written }: StatedName): string {
  const at = sentence.indexOf(written);
  return `${sentence.slice(Math.max(0, at - CONTEXT), at)}\0${sentence.slice(at + written.length).slice(0, CONTEXT)}`;
}

function renamingsIn(before: Target, requirement: Target): Renaming[] {
  const onlyIn = (one: Target, other: Target): StatedName[] =>
    statedNames(one).filter(({ core, isDistinctive }) => isDistinctive && !other.text.includes(core));
  const arrived = onlyIn(requirement, before);
  return uniqueBy(onlyIn(before, requirement), ({ written }) => written).flatMap((from) => {
    const to = arrived.find((each) => placeOf(each) === placeOf(from));
    return to ? [{ requirement, from, to }] : [];
  });
}

export async function namesLeftBehind(change: ChangeSet): Promise<(Renaming & Sighting)[]> {
  const { added, changed } = change.diff;
  if (added.length + changed.length === 0) return [];
  const renamings = targetsOfChange(change)
    .flatMap((requirement) => {
      const before = change.base.graph.get(change.idAtBase(requirement.id));
      const isEditedHere =
        before?.type === 'requirement' && before.text !== requirement.text && !isUnchanged(change, requirement);
      return isEditedHere ? renamingsIn(targetOf(before), requirement) : [];
    })
    .slice(0, MOST_RENAMINGS);
  const edited =
    renamings.length > 0 ? (await editedCode(change)).find(({ path }) => isProductCode(change)(path)) : undefined;
  if (!edited) return [];

  const { found, isWhole } = await findInCode(
    change,
    renamings.flatMap(({ from, to }) => [from, to]),
    edited.path,
  );
  const isStillAskedFor = ({ core }: StatedName): boolean =>
    targetsOfChange(change).some(({ text }) => text.includes(core));
  return renamings.flatMap((renaming) => {
    const place = found.get(renaming.from);
    return place && isWhole && !found.has(renaming.to) && !isStillAskedFor(renaming.from)
      ? [{ ...renaming, ...place }]
      : [];
  });
}
