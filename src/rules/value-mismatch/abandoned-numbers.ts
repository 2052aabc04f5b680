// A line had the very number that its requirement states, and now has another. That needs no name in common.
import type { ChangeSet } from '../../change/change-set.js';
import { editedCode, textAroundEdits, type EditedFile } from '../../change/edited-code.js';
import { replacementsIn, type Replacement } from '../../change/replacements.js';
import { swappedNumber, type Swap } from '../../code/values/swapped.js';
import { withoutComments } from '../../code/without-comments.js';
import { once } from '../../model/collections.js';
import { agrees, dimensionOf, type Amount } from '../../model/units.js';
import { literalPattern } from '../../model/words.js';
import { lineLinks, type LineFit, type LineLinks } from '../../trace/inferred/line-links.js';
import type { Target } from '../../trace/inferred/targets.js';
import { bagOf, type Bag } from '../../trace/inferred/word-index.js';
import { isUnchanged, newSpecText } from '../spec-edits.js';
import { isEnglish, keepsTimeLimit, namesAnotherThing } from './other-thing.js';
import { isAboutAnotherRoute } from './routes.js';
import { statedNumbers, type StatedNumber } from './stated-numbers.js';

export interface AbandonedNumber {
  path: string;
  line: number;
  swap: Swap;
  requirement: Target;
  stated: StatedNumber;
}

/** With more, the change rewrites a table or a generated file. */
const MOST_SWAPS = 100;
const LEAST = { standing: 0.45, likeness: 0.06, points: 3 };
const MOST_REQUIREMENTS = 60;
const ENOUGH_TO_CALL_RARE = 15;
const BEYOND_RIVALS = 5;
const WIDEST_RATIO = 1000;
const SAME_HANDLER = 4;
const SENTENCE = /["'`].* .* .*["'`]/;

/** A requirement may leave out the unit that the code has. */
const isSame = (code: Amount, stated: Amount): boolean => agrees(stated.unit ? code : { amount: code.amount }, stated);

class SwapJudge {
  private readonly fit: LineFit;

  constructor(
    private readonly links: LineLinks,
    private readonly file: EditedFile,
    private readonly replacement: Replacement,
    private readonly swap: Swap,
  ) {
    this.fit = links.fitOf(file, [replacement.before]);
  }

  /** The statement that the old number surely answered, unless a requirement that fits as well asks for the new one. */
  verdict(): { requirement: Target; stated: StatedNumber } | undefined {
    const { before, after } = this.swap;
    const { fit } = this;
    const isNear = (target: number): boolean =>
      fit.standing(target) >= LEAST.standing && fit.likeness[target]! >= LEAST.likeness;
    const statements = [...fit.likeness.keys()]
      .filter((target) => isNear(target) || fit.isPlanned(target))
      .sort((a, b) => fit.likeness[b]! - fit.likeness[a]!)
      .slice(0, MOST_REQUIREMENTS)
      .map((target) => ({ target, requirement: this.links.index.targets[target]! }))
      .flatMap((each) => statedNumbers(each.requirement).map((stated) => ({ ...each, stated })));
    const best = (amount: Amount) =>
      statements
        .filter(({ stated }) => isSame(amount, stated))
        .map((each) => ({ ...each, points: this.pointsOf(each.target, each.stated) }))
        .sort((a, b) => b.points - a.points)[0];
    const [left, reached] = [best(before), best(after)];
    if (!left || left.points < LEAST.points || isSame(after, left.stated)) return undefined;
    if ((left.points < BEYOND_RIVALS || this.swap.isStatus) && this.hasRival(left.stated)) return undefined;
    if (namesAnotherThing(this.swap, left.requirement, left.stated) || keepsTimeLimit(this.swap, left.stated))
      return undefined;
    const isOtherRoute =
      this.swap.isStatus &&
      isAboutAnotherRoute(left.requirement.text, this.file.path, this.file.before, this.replacement.before.line);
    return isOtherRoute || (reached && reached.requirement !== left.requirement && reached.points >= left.points)
      ? undefined
      : left;
  }

  /** No one sign is enough: most numbers are common, and so are most words. */
  private pointsOf(target: number, stated: StatedNumber): number {
    const { fit, swap } = this;
    const inClause = Math.min(2, this.wordsShared(fit.own, stated.clause));
    const inSentence = Number(this.wordsShared(fit.around, stated.sentence) >= 3);
    const isForeign = !isEnglish(stated.sentence);
    // Only where we cannot read its unit may a bare number be the code's duration, with no word to say so.
    if (swap.before.unit && !stated.unit && !isForeign && inClause === 0) return 0;
    // A spec in another language shares few words with its code, so its plans count for more.
    const plan = fit.isPlanned(target) ? (isForeign ? 1 : 0.5) : 0;
    return (
      this.pointsOfLink(target) +
      plan +
      this.pointsOfNumber(target, stated) +
      inClause +
      inSentence -
      Number(swap.isOperand)
    );
  }

  private pointsOfLink(target: number): number {
    const [standing, likeness] = [this.fit.standing(target), this.fit.likeness[target]!];
    if (standing >= 0.85) return likeness >= 0.13 ? 2 : 1;
    if (likeness < 0.1) return 0;
    return standing >= 0.65 ? 1 : standing >= LEAST.standing ? 0.5 : 0;
  }

  /** The number is unlikely to be the same by chance. */
  private pointsOfNumber(target: number, stated: StatedNumber): number {
    const { index } = this.links;
    const { before, isStatus } = this.swap;
    if (isStatus && this.pointsOfLink(target) === 2) return 1;
    const hasManyDigits =
      String(stated.amount).replace(/^[0.]+|0+$/g, '').length > 2 || (stated.amount > 0 && stated.amount < 0.1);
    const sharesUnit =
      stated.unit !== undefined && before.unit !== undefined && dimensionOf(stated.unit) === dimensionOf(before.unit);
    const [term] = index.vocabulary.termsOf(String(before.amount));
    const isOfOneSpec =
      term !== undefined &&
      before.amount === stated.amount &&
      index.users(term).every((other) => index.targets[other]!.spec === index.targets[target]!.spec);
    return Number(
      (hasManyDigits && !isStatus) || sharesUnit || (isOfOneSpec && index.targets.length >= ENOUGH_TO_CALL_RARE),
    );
  }

  private wordsShared(bag: Bag, text: string): number {
    const { vocabulary } = this.links.index;
    const isTelling = (term: number): boolean =>
      bag.has(term) && !/^_?\d|^(?:second|minut|hour|day|ms|max|min)$/.test(vocabulary.keys[term]!);
    return new Set(vocabulary.termsOf(text).filter(isTelling)).size;
  }

  /** Another line of the file keeps the number, and has more of the requirement's words. */
  private hasRival({ clause }: StatedNumber): boolean {
    const own = this.wordsShared(this.fit.own, clause);
    const hasNumber = new RegExp(String.raw`(?<![\w.])${literalPattern(this.swap.was)}(?![\w.])`);
    const wordsOn = (line: string): number =>
      this.wordsShared(bagOf(this.links.index.vocabulary.termsOf(line)), clause);
    const lines = withoutComments(this.file.after.join('\n'), this.file.path);
    const isBeside = (at: number): boolean => Math.abs(at + 1 - this.replacement.after.line) <= SAME_HANDLER;
    const answers = (line: string, at: number): boolean => (this.swap.isStatus && isBeside(at)) || wordsOn(line) > own;
    return lines.some((line, at) => hasNumber.test(line) && !SENTENCE.test(line) && answers(line, at));
  }
}

function swapsIn(file: EditedFile): { file: EditedFile; replacement: Replacement; swap: Swap }[] {
  const code = once(() => [
    withoutComments(textAroundEdits(file, 'before'), file.formerPath),
    withoutComments(textAroundEdits(file, 'after'), file.path),
  ]);
  return [...replacementsIn(file).values()].flatMap((replacement) => {
    const { before, after, start, end } = replacement;
    if (!/\d|status/i.test(before.text.slice(Math.max(0, start - 20), before.text.length - end + 1))) return [];
    const swap = swappedNumber(code()[0]![before.line - 1]!.trim(), code()[1]![after.line - 1]!.trim());
    // The same amount in a smaller unit comes with a change of the unit on another line.
    const ratio = swap ? swap.after.amount / swap.before.amount : 0;
    return swap && ratio !== WIDEST_RATIO && ratio !== 1 / WIDEST_RATIO ? [{ file, replacement, swap }] : [];
  });
}

export async function abandonedNumbers(
  change: ChangeSet,
  isJudged: (path: string) => boolean,
): Promise<AbandonedNumber[]> {
  const swaps = (await editedCode(change)).filter(({ path }) => isJudged(path)).flatMap(swapsIn);
  if (swaps.length === 0 || swaps.length > MOST_SWAPS) return [];
  const links = await lineLinks(change);
  const openDeltas = change.head.graph.ofType('spec').flatMap(({ deltas = [] }) => deltas);
  const newlyStated = once(() => statedNumbers({ text: newSpecText(change) }));
  return swaps.flatMap(({ file, replacement, swap }) => {
    const found = new SwapJudge(links, file, replacement, swap).verdict();
    if (!found || !isUnchanged(change, found.requirement)) return [];
    const proposed = openDeltas.filter(({ target }) => target === found.requirement.id).flatMap(statedNumbers);
    if ([...newlyStated(), ...proposed].some((stated) => isSame(swap.after, stated))) return [];
    return [
      { path: file.path, line: replacement.after.line, swap, requirement: found.requirement, stated: found.stated },
    ];
  });
}
