// Decides whether one number contradicts the specs.
import { unique } from '../../model/collections.js';
import { agrees, sizeOf } from '../../model/units.js';
import type { ChangeSet } from '../../change/change-set.js';
import { governingSpecs, nodesNaming } from '../../graph/governance.js';
import type { Intent } from '../../graph/intent.js';
import { isDeliberate, type ResolvedTag } from '../../trace/stated/resolve-tags.js';
import { affinity, affinityByWords, mayKeepBound, wordsOfValue, type Pairing, type PlacedValue } from './affinity.js';
import type { ValueEdit } from './edits.js';
import type { Quantity } from './quantities.js';
import { statementsOf, type Statement } from './statements.js';
import { GENERAL } from './words.js';

export interface Match extends Pairing {
  statement: Statement;
  score: number;
}

export interface Surroundings {
  change: ChangeSet;
  tags: ResolvedTag[];
  /** The other numbers that could be the one that a requirement means. */
  rivals: PlacedValue[];
}

const best = (matches: Match[]): Match[] => {
  const top = matches.reduce((most, { score }) => Math.max(most, score), 0);
  return matches.filter(({ score }) => score === top && score > 0);
};

/** The delta of a proposal that the pull request brings or cites takes the place of the requirement. */
export function currentForm(change: ChangeSet, earlier: Statement): Statement | undefined {
  const { graph } = change.head;
  const statements = statementsOf(graph);
  const deltaFor = (target: string): Statement | undefined =>
    statements
      .deltas()
      .filter(({ id }) => id === target)
      .find(({ proposal }) =>
        earlier.proposal ? proposal === earlier.proposal : change.citesOrChanges(graph.get(proposal!)!),
      );
  const first = deltaFor(earlier.id);
  const delta = first?.renamedTo ? deltaFor(first.renamedTo) : first;
  const node = graph.get(change.diff.renumbered.get(earlier.id) ?? earlier.id);
  const isGone = !earlier.proposal && change.diff.removed.some(({ id }) => id === earlier.id);
  return delta ?? (node && !isGone ? statements.of(node)[0] : undefined);
}

export class ValueMatcher {
  private readonly change: ChangeSet;
  private readonly governing: Set<string>;

  constructor(
    path: string,
    private readonly surroundings: Surroundings,
  ) {
    this.change = surroundings.change;
    const documents = this.change.sides.flatMap((side) => [
      ...governingSpecs(side, path),
      ...nodesNaming(side, path).map((node) => side.graph.documentOf(node)),
    ]);
    const tagged = surroundings.tags.flatMap(({ node }) => (node ? [node.parent ?? node.id] : []));
    this.governing = new Set([...documents.map(({ id }) => id), ...tagged]);
  }

  /** The quantity that a value contradicts, if that is certain. */
  contradiction({ before, after }: ValueEdit): Match | undefined {
    if (after.isAlias) return undefined;
    const anchors = before
      ? this.nearest(this.change.base, before, (pairing) => (agrees(before, pairing.quantity) ? affinity(pairing) : 0))
      : [];
    // A value that the pull request left alone is judged only by a requirement that it used to agree with.
    if (before === after && anchors.length === 0) return undefined;
    const found = anchors.length > 0 ? anchors.map((anchor) => this.successor(anchor, after)) : this.byWords(after);
    const [match] = found;
    if (!match || found.some((each) => !each || agrees(after, each.quantity))) return undefined;
    const isEquivalent = isOffByOne(before, match) || keepsBound(match);
    // Where a literal takes the place of a constant, that constant no longer answers for it.
    return isEquivalent || this.isAskedFor(match) || (!before?.isAlias && this.hasRival(match)) ? undefined : match;
  }

  private matches(
    side: Intent,
    value: PlacedValue,
    statements: Statement[],
    scoreOf: (pairing: Pairing) => number,
  ): Match[] {
    const governing = new Set(statementsOf(side.graph).within(this.governing));
    const tags = this.surroundings.tags.filter(
      (tag) =>
        isDeliberate(tag) &&
        tag.declaration &&
        tag.declaration.line <= value.line &&
        value.line <= tag.declaration.endLine,
    );
    return statements.flatMap((statement) =>
      statement.quantities().map((quantity) => {
        const isTagged = tags.some(({ node }) => node?.id === statement.id);
        const pairing: Pairing = {
          value,
          quantity,
          said: statement.words(),
          tie: isTagged ? 'tag' : governing.has(statement) ? 'governs' : undefined,
        };
        return { ...pairing, statement, score: scoreOf(pairing) };
      }),
    );
  }

  private mentioning(side: Intent, value: PlacedValue): Statement[] {
    const { own, around } = wordsOfValue(value);
    const subjects = own.filter((word) => !GENERAL.has(word));
    return statementsOf(side.graph).mentioning(subjects.length > 0 && value.unit !== 'status' ? subjects : around);
  }

  /** The best of the governing statements, or else of any that shares its words. */
  private nearest(
    side: Intent,
    value: PlacedValue,
    scoreOf: (pairing: Pairing) => number,
    others = () => this.mentioning(side, value),
  ): Match[] {
    const governing = best(this.matches(side, value, statementsOf(side.graph).within(this.governing), scoreOf));
    return governing.length > 0 ? governing : best(this.matches(side, value, others(), scoreOf));
  }

  /** What has become of the quantity that a value agreed with. */
  private successor(anchor: Match, value: PlacedValue): Match | undefined {
    const current = currentForm(this.change, anchor.statement);
    if (!current) return undefined;
    const all = this.matches(this.change.head, value, [current], affinity);
    const isSame = (a: Quantity, b: Quantity): boolean =>
      a.isExample === b.isExample && !a.unit === !b.unit && agrees(a, b);
    const fresh = all.filter(({ quantity }) => !anchor.statement.quantities().some((old) => isSame(old, quantity)));
    const kept = all.filter(({ quantity }) => isSame(quantity, anchor.quantity));
    const candidates = [...kept, ...fresh].filter(({ score }) => score > 0);
    const rules = candidates.filter(({ quantity }) => !quantity.isExample);
    const chosen = best(rules.length > 0 ? rules : candidates);
    return chosen.find(({ quantity }) => agrees(value, quantity)) ?? chosen[0];
  }

  private byWords(value: PlacedValue): Match[] {
    if (value.role !== 'definition') return [];
    const { change } = this;
    const isInForce = (statement: Statement): boolean =>
      statement.proposal
        ? change.citesOrChanges(change.head.graph.get(statement.proposal)!)
        : !this.isReplaced(statement);
    // Words alone pair a name only with a requirement that has each of its subjects.
    const subjects = wordsOfValue(value).own.filter((word) => !GENERAL.has(word));
    if (subjects.length === 0) return [];
    const saying = () => statementsOf(change.head.graph).mentioningAll(subjects);
    return this.nearest(change.head, value, affinityByWords, saying).filter(({ statement }) => isInForce(statement));
  }

  private isReplaced({ id, proposal }: Statement): boolean {
    const { graph } = this.change.head;
    return (
      !proposal &&
      statementsOf(graph)
        .deltas()
        .some((delta) => delta.id === id && this.change.citesOrChanges(graph.get(delta.proposal!)!))
    );
  }

  /** Another requirement asks for this number. */
  private isAskedFor({ value, statement, score }: Match): boolean {
    const { head, base } = this.change;
    const others = unique([...statementsOf(head.graph).within(this.governing), ...this.mentioning(head, value)]);
    const isNew = (other: Statement): boolean => other !== statement && base.graph.get(other.id)?.text !== other.text;
    return this.matches(head, value, others, (pairing) =>
      agrees(value, pairing.quantity) ? affinity(pairing) : 0,
    ).some(
      (other) =>
        other.score > 0 &&
        !other.quantity.isExample &&
        !this.isReplaced(other.statement) &&
        (other.score >= score || isNew(other.statement)),
    );
  }

  /** Another number answers the requirement at least as well. */
  private hasRival({ quantity, statement, score }: Match): boolean {
    const { head } = this.change;
    const answers = (rival: PlacedValue): boolean =>
      this.matches(head, rival, [statement], affinity).some(
        (other) => other.quantity === quantity && other.score >= score,
      );
    return this.surroundings.rivals.some((rival) => !rival.isAlias && agrees(rival, quantity) && answers(rival));
  }
}

/** `> 4` is `>= 5`, and two retries are three attempts. */
function isOffByOne(before: PlacedValue | undefined, { value, quantity }: Match): boolean {
  const excess = value.amount - quantity.amount;
  if (value.unit || Math.abs(excess) !== 1) return false;
  if (value.role !== 'comparison') return /retr|attempt/i.test(value.name) && before?.name !== value.name;
  const lowersTheNumber = value.operator === '>' || value.operator === '<=';
  return before?.operator !== value.operator && lowersTheNumber === excess < 0;
}

function keepsBound(match: Match): boolean {
  const { value, quantity } = match;
  if (!mayKeepBound(match)) return false;
  if (!value.unit) return true;
  const isLess = value.amount * sizeOf(value.unit) < quantity.amount * sizeOf(quantity.unit!);
  return isLess === (quantity.bound === 'most');
}
