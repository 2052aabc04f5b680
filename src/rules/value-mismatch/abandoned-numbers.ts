// A line had the very number that its requirement states, and now has another. That needs no name in common.
import type { ChangeSet } from '../../change/change-set.js';
import { editedCode, textAroundEdits, type EditedFile } from '../../change/edited-code.js';
import { replacementsIn, type Replacement } from '../../change/replacements.js';
import { swappedNumber, type Swap } from '../../code/values/swapped.js';
import { withoutComments } from '../../code/without-comments.js';
import { once } from '../../model/collections.js';
import { agrees, dimensionOf, type Amount } from '../../model/units.js';
import { lineLinks, type LineFit, type LineLinks } from '../../trace/inferred/line-links.js';
import type { Target } from '../../trace/inferred/targets.js';
import { bagOf, type Bag } from '../../trace/inferred/word-index.js';
import { isUnchanged, newSpecText } from '../spec-edits.js';
import { keepsTimeLimit, namesAnotherThing } from './other-thing.js';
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
const LEAST = { standing: 0.5, likeness: 0.1, points: 3 };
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
    const statements = [...this.fit.likeness.keys()]
      .filter((target) => this.fit.standing(target) >= LEAST.standing && this.fit.likeness[target]! >= LEAST.likeness)
      .map((target) => ({ target, requirement: this.links.index.targets[target]! }))
      .flatMap((each) => statedNumbers(each.requirement).map((stated) => ({ ...each, stated })));
    const best = (amount: Amount) =>
      statements
        .filter(({ stated }) => isSame(amount, stated))
        .map((each) => ({
          ...each,
          points: this.pointsOf(each.target, each.stated) + this.fit.standing(each.target) / 2,
        }))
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
    const isBest = fit.standing(target) >= 0.9 && fit.likeness[target]! >= 0.19;
    const link = isBest ? 2 : Number(fit.standing(target) >= 0.65);
    const isRare = String(stated.amount).replace(/^[0.]+|0+$/g, '').length > 2 || stated.amount < 0.1;
    const sharesUnit = stated.unit && swap.before.unit && dimensionOf(stated.unit) === dimensionOf(swap.before.unit);
    const number = swap.isStatus
      ? Number(isBest)
      : Number(Boolean(isRare && stated.amount !== 0) || Boolean(sharesUnit));
    const words =
      Math.min(2, this.wordsShared(fit.own, stated.clause)) +
      Number(this.wordsShared(fit.around, stated.sentence) >= 3);
    return link + number + words;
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
    const hasNumber = new RegExp(String.raw`(?<![\w.])${this.swap.was.replace(/\W/g, '\\$&')}(?![\w.])`);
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
