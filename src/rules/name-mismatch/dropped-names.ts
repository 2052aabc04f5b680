// The names that a pull request takes out of the code, and leaves in a requirement.
import type { ChangeSet } from '../../change/change-set.js';
import { editedCode, textAroundEdits, type EditedFile } from '../../change/edited-code.js';
import type { RemovedLine } from '../../change/edited-lines.js';
import { replacementsIn, type Replacement } from '../../change/replacements.js';
import { withoutComments } from '../../code/without-comments.js';
import { once, oncePer, uniqueBy } from '../../model/collections.js';
import { lineLinks, type LineFit, type LineLinks } from '../../trace/inferred/line-links.js';
import type { Target } from '../../trace/inferred/targets.js';
import { isUnchanged, newSpecText } from '../spec-edits.js';
import { findInCode, isProductCode } from './code-search.js';
import { statedNames, type StatedName } from './stated-names.js';

export interface DroppedName {
  name: StatedName;
  requirement: Target;
  path: string;
  line: number;
  /** No code has it any more, so nothing is guessed. */
  isGone: boolean;
}

interface Suspect extends Omit<DroppedName, 'isGone'> {
  standing: number;
  likeness: number;
  isPlanned: boolean;
  /** The line stays, with another name in this one's place. */
  isSwapped: boolean;
  isLastInFile: boolean;
}

const NEAREST_REQUIREMENTS = 12;
const MOST_QUOTERS = 8;
const MOST_SUSPECTS = 200;

const codeOf = oncePer((file: EditedFile) => ({
  before: once(() => withoutComments(textAroundEdits(file, 'before'), file.formerPath)),
  after: once(() => withoutComments(textAroundEdits(file, 'after'), file.path)),
  wholeAfter: once(() => withoutComments(file.after.join('\n'), file.path)),
}));

function keeps(file: EditedFile, { inCode }: StatedName): boolean {
  const hasName = (lines: string[]): boolean => lines.some((line) => inCode.test(line));
  return hasName(file.after) && (hasName(codeOf(file).after()) || hasName(codeOf(file).wholeAfter()));
}

/** The requirements that are most like what a file loses, and those few that use one of its names. */
function candidatesFor({ index }: LineLinks, fit: LineFit): Set<number> {
  const nearest = [...fit.likeness.keys()]
    .filter((target) => fit.standing(target) > 0.3)
    .sort((a, b) => fit.likeness[b]! - fit.likeness[a]!);
  const rareNames = [...fit.own.keys()].filter(
    (term) => index.vocabulary.isName[term] && index.usersOf(term) <= MOST_QUOTERS,
  );
  return new Set([...nearest.slice(0, NEAREST_REQUIREMENTS), ...rareNames.flatMap((term) => index.users(term))]);
}

/** The edit lies within the name, and leaves a name of the same sort: a string stays a string. */
function swaps({ before, after, start, end }: Replacement, { inCode }: StatedName): boolean {
  const match = inCode.exec(before.text)!;
  const put = after.text.slice(start, after.text.length - end);
  const isWithin = start >= match.index && before.text.length - end <= match.index + match[0].length;
  return isWithin && /^[\p{L}\d_ .-]*$/u.test(put);
}

function suspectsIn(
  change: ChangeSet,
  links: LineLinks,
  file: EditedFile,
  isAdded: (name: StatedName) => boolean,
): Suspect[] {
  const removedText = file.removed.map(({ text }) => text.toLowerCase()).join('\n');
  const fits = oncePer((line: RemovedLine) => links.fitOf(file, [line]));
  return [...candidatesFor(links, links.fitOf(file, file.removed))].flatMap((target) => {
    const requirement = links.index.targets[target]!;
    if (!isUnchanged(change, requirement)) return [];
    return statedNames(requirement).flatMap((name): Suspect[] => {
      // Most names are not there at all, and compiling a pattern for each would take long.
      if (!removedText.includes(name.core.toLowerCase())) return [];
      const lost = file.removed.find(
        ({ text, line }) => name.inCode.test(text) && name.inCode.test(codeOf(file).before()[line - 1]!),
      );
      if (!lost || isAdded(name)) return [];
      const [fit, replacement] = [fits(lost), replacementsIn(file).get(lost.line)];
      return [
        {
          name,
          requirement,
          path: file.path,
          line: file.isRemoved ? 1 : (replacement?.after.line ?? lost.lineNow),
          standing: fit.standing(target),
          likeness: fit.likeness[target]!,
          isPlanned: fit.isPlanned(target),
          isSwapped: replacement !== undefined && swaps(replacement, name),
          isLastInFile: !keeps(file, name),
        },
      ];
    });
  });
}

/** While other code has the name, only a swap on a line that surely served the requirement counts. */
function isEvident({ name, isSwapped, isLastInFile, standing, likeness, isPlanned }: Suspect): boolean {
  if (!isSwapped || likeness < 0.1) return false;
  const doubts = Number(!name.isDistinctive) + Number(!isLastInFile) - Number(isPlanned);
  return standing >= [0.3, 0.5, 0.7, 0.9][doubts + 1]!;
}

export async function droppedNames(change: ChangeSet): Promise<DroppedName[]> {
  const files = (await editedCode(change)).filter(({ path }) => isProductCode(change)(path));
  if (!files.some(({ removed }) => removed.length > 0)) return [];
  const links = await lineLinks(change);
  const addedText = new Map(files.map((file) => [file, file.added.map(({ text }) => text).join('\n')]));
  // A name that moves is fine, and so is one that the pull request's own specs speak of.
  const isAdded = ({ inCode, core, isDistinctive }: StatedName): boolean =>
    files.some(
      (file) =>
        inCode.test(addedText.get(file)!) &&
        file.added.some(({ line }) => inCode.test(codeOf(file).after()[line - 1]!)),
    ) || (isDistinctive ? newSpecText(change).includes(core) : newSpecText(change).includes(`${core}\``));
  const suspects = files
    .flatMap((file) => (file.removed.length > 0 ? suspectsIn(change, links, file, isAdded) : []))
    .slice(0, MOST_SUSPECTS);

  const mayBeGone = suspects.filter(
    ({ name, isLastInFile, standing }) => name.isDistinctive && isLastInFile && standing >= 0.2,
  );
  const search =
    mayBeGone[0] &&
    (await findInCode(
      change,
      mayBeGone.map(({ name }) => name),
      mayBeGone[0].path,
    ));
  const gone = new Set(mayBeGone.filter(({ name }) => search?.isWhole && !search.found.has(name)));
  const dropped = suspects
    .filter((suspect) => gone.has(suspect) || isEvident(suspect))
    .sort((a, b) => b.standing - a.standing);
  const perLine = uniqueBy(dropped, ({ path, line }) => `${path}:${line}`);
  return uniqueBy(perLine, ({ name }) => name.core).map((suspect) => ({ ...suspect, isGone: gone.has(suspect) }));
}
