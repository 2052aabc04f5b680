// Numbered requirements with their criteria. A criterion's id is often written nowhere: it is its number in a list.
import type { Draft } from './draft.js';
import {
  inFileOrder,
  itemDefinitions,
  itemText,
  paragraphDefinitions,
  textOf,
} from '../../parsing/markdown/definitions.js';
import { fieldsIn } from '../../parsing/markdown/fields.js';
import { firstSentence, narrow } from '../../parsing/markdown/inline.js';
import type { ListItem } from '../../parsing/markdown/list-items.js';
import type { Heading, Outline } from '../../parsing/markdown/outline.js';
import { linesOf, spanOf, startingIn, type Span } from '../../parsing/markdown/spans.js';

interface Criterion extends Span {
  label: string;
  title: string;
  text: string;
}

/** The word "requirement", in the singular or plural, in the languages that were met. */
export const REQUIREMENT_WORD =
  'requirements?|reqs?|requisit[oi]s?|requerimientos?|exigences?|anforderung(?:en)?|wymagani[ea]|требовани[ея]|要件|要求|需求|요구 ?사항';
const NUMBER = String.raw`(\d+(?:\.\d+)*[a-z]?)(?![a-z\d])\*{0,2} ?[:.)–—-]? ?`;
const NAMED = new RegExp(String.raw`^[^\p{L}\d]{0,8}(?:${REQUIREMENT_WORD})[ .#-]{0,2}${NUMBER}`, 'iu');
const IN_ANY_LANGUAGE = new RegExp(String.raw`^[\p{L} -]{0,30}?${NUMBER}`, 'u');
const CRITERIA_HEADING = /criteri|crit[èé]r|kriteri|критери|受け?入れ?|受入|验收|驗收|인수|수용/i;
const DOTTED = /^[*_]{0,2}(?:(?:R|AC)[ -]?)?(\d+\.\d+(?:\.\d+)?[a-z]?)(?![\w%])\.?[*_]{0,2}:? ?/;

const isOrdered = (item: ListItem): boolean => /^\d/.test(item.marker);

/** Criteria that spell out their whole number, as `2.1 WHEN ...` does. */
export function dottedCriteria(outline: Outline, span: Span): Criterion[] {
  const bullets = outline.itemsIn(span).filter((item) => !item.parent && !isOrdered(item));
  const found = inFileOrder([...paragraphDefinitions(outline, DOTTED, span), ...itemDefinitions(bullets, DOTTED)]);
  return found.map((each) => ({
    ...spanOf(each),
    label: each.id,
    title: each.title,
    text: textOf(outline, each, DOTTED, found),
  }));
}

function listedCriteria(outline: Outline, heading: Heading, number: string): Criterion[] {
  const orderedIn = (span: Span): ListItem[] =>
    outline
      .itemsIn(span)
      .filter((item) => isOrdered(item) && !(item.parent && (item.parent.parent || isOrdered(item.parent))));
  const inner = outline.headingsIn(heading);
  const named = inner.filter(({ text }) => CRITERIA_HEADING.test(text));
  const lists = named.length > 0 ? named : [inner.find((each) => orderedIn(each).length > 0) ?? heading];
  const items = [...new Set(lists.flatMap(orderedIn))];
  const written = items.map((item) => Number.parseInt(item.marker));
  // Markdown numbers a list itself, so `1.` may stand before every item.
  const isNumberedByHand = written.every((value, index) => index === 0 || value > written[index - 1]!);
  return items.map((item, index) => ({
    line: item.line,
    endLine: item.lastLine,
    label: `${number}.${isNumberedByHand ? written[index] : written[0]! + index}`,
    title: item.text,
    text: itemText(outline, item),
  }));
}

function requirementHeadings(outline: Outline): { heading: Heading; match: RegExpExecArray }[] {
  const matching = (pattern: RegExp, headings: Heading[]) =>
    headings.flatMap((heading) => {
      const match = pattern.exec(narrow(heading.text));
      return match ? [{ heading, match }] : [];
    });
  const named = matching(
    NAMED,
    outline.headings.filter((heading) => heading.level > 1),
  );
  if (named.length > 0) return named;
  // With a word that is not known, the shape decides: a numbered heading, with a heading for its criteria below.
  const hasCriteria = (heading: Heading): boolean =>
    outline
      .headingsIn(heading)
      .some(
        (inner) =>
          CRITERIA_HEADING.test(inner.text) || (!/^\d/.test(heading.text) && outline.itemsIn(inner).some(isOrdered)),
      );
  return matching(
    IN_ANY_LANGUAGE,
    outline.headings.filter((heading) => heading.level === 3 && hasCriteria(heading)),
  );
}

export function addCriterion(
  draft: Draft,
  { label, ...fields }: Criterion,
  attributes?: Record<string, string>,
): string {
  return draft.part('requirement', label, { ...fields, kind: 'criterion', positional: true, attributes }).id;
}

/** `kind` is a prefix that the format cites them with, as in `REQ-2.1`. */
export function addNumberedRequirements(draft: Draft, outline: Outline, kind?: string): void {
  const prefix = kind ? `${kind}-` : '';
  const found = requirementHeadings(outline);
  const starts = found.map(({ heading }) => heading);
  for (const { heading: whole, match } of found) {
    const [nested] = startingIn(starts, { line: whole.line + 1, endLine: whole.endLine });
    const heading = nested ? { ...whole, endLine: nested.line - 1 } : whole;
    const number = match[1]!;
    const dotted = dottedCriteria(outline, heading).filter(({ label }) => label.startsWith(`${number}.`));
    const criteria = dotted.length > 0 ? dotted : listedCriteria(outline, heading, number);
    const criteriaHeadings = outline.headingsIn(heading).filter((inner) => CRITERIA_HEADING.test(inner.text));
    const skipped = linesOf([...criteria, ...criteriaHeadings.map(({ line }) => ({ line, endLine: line }))]);
    const own = outline.meaning(heading.line + 1, heading.endLine, (line) => skipped.has(line));
    const [story] = fieldsIn(outline, { ...outline.ownSpan(heading), line: heading.line + 1 });
    const requirement = draft.part('requirement', prefix + number, {
      kind,
      title: heading.text.slice(match[0].length).trim() || firstSentence(story?.value || own) || heading.text,
      text: own,
      line: heading.line,
      endLine: outline.lastWritten(heading),
      positional: true,
    });
    for (const criterion of criteria)
      draft.link(
        'belongs_to',
        addCriterion(draft, { ...criterion, label: prefix + criterion.label }),
        requirement.id,
        criterion.line,
      );
  }
}
