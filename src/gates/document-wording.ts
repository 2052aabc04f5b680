// How a document is worded: testable criteria, and nothing left to fill in.
import { isTicked } from '../parsing/markdown/list-items.js';
import { headingKey, type Outline } from '../parsing/markdown/outline.js';
import { linesMatching } from '../parsing/markdown/prose.js';
import { uniqueBy } from '../model/collections.js';
import { quoted, type Problem } from '../model/finding.js';
import type { Check, GateContext, CheckResult, DescribedCheck } from './check.js';
import { documentsOf, outlinesOf } from './documents.js';

// The five EARS patterns all end alike: a subject, "shall", and a response.
const RESPONSE = /\S\s+shall\s+\S/i;
const CONDITION_WITHOUT_SUBJECT = /^(?:when|while|where|if)\W*(?:then\W+)?shall\b|\bthen\W+shall\b/i;

const PLACEHOLDER = new RegExp(
  [
    /\b(?:TBD|tbd|TBC|TODO|FIXME|XXX)\b|[Ll]orem ipsum/,
    /\{\{[^{}]{1,60}\}\}/,
    /\[\[[^\]]{0,40}(?:\.\.\.|…)\]\]/,
    /\[(?!NEEDS CLAR)[A-Z]{3,}(?: [A-Z]{2,})+\](?![([])/,
    /[<[](?:PLACEHOLDER|[Pp]laceholder)[>\]](?![([])/,
    /[<[](?:[Ii]nsert|[Dd]escribe|[Yy]our|[Aa]dd|[Ff]ill) [^<>[\]]{1,80}[>\]](?![([])/,
  ]
    .map(({ source }) => source)
    .join('|'),
);
const OPEN_MARK = /\[ ?(?:NEEDS CLARIFICATION|[Nn]eeds [Cc]larification)\b(?!\]\()|\bOPEN QUESTION:|\?\?\?/;
const NO_QUESTIONS = /^\W*(?:none|n\/a|no(?:ne| open questions)\b.*|nothing\b.*)?\W*$/i;
const ANSWERED = /^\W*~~|\b(?:resolved|answered|decided|answer)\W{0,3}[:：]/i;

const runEars: Check = (context) => {
  const { graph } = context.change.head;
  const problems = documentsOf(context)
    .flatMap((document) => graph.partsOf(document.id))
    // A story or a heading only groups criteria.
    .filter((part) => part.type === 'requirement' && part.kind !== 'US' && graph.to(part.id, 'belongs_to').length === 0)
    .filter((part) => {
      const text = (part.text ?? part.title).replace(/[*_]/g, '');
      return !RESPONSE.test(text) || CONDITION_WITHOUT_SUBJECT.test(text);
    })
    .map((part) => ({
      message: `${quoted(part.title, 100)} is not in the EARS form.`,
      fix: 'Write it as "WHEN something happens, THEN the system SHALL respond", or as "The system SHALL …".',
      path: part.path,
      line: part.line,
      node: part.parent,
    }));
  return { problems };
};

async function scan(
  context: GateContext,
  find: (outline: Outline) => Pick<Problem, 'message' | 'fix' | 'line'>[],
): Promise<CheckResult> {
  const problems: Problem[] = [];
  for (const node of documentsOf(context)) {
    for (const [path, outline] of await outlinesOf(context, node)) {
      problems.push(...find(outline).map((found) => ({ ...found, path, node: node.id })));
    }
  }
  return { problems };
}

const matchesIn = (outline: Outline, pattern: RegExp): { line: number; text: string }[] =>
  linesMatching(outline, pattern).map((line) => ({ line, text: outline.visible[line - 1]! }));

const runNoPlaceholders: Check = (context) =>
  scan(context, (outline) =>
    matchesIn(outline, PLACEHOLDER).map(({ line, text }) => ({
      message: `A placeholder is left in ${quoted(text, 100)}.`,
      fix: 'Replace it with the real words, or remove it.',
      line,
    })),
  );

function listedQuestions(outline: Outline): { line: number; text: string }[] {
  const sections = outline.headings.filter(({ text }) =>
    /^(?:open|unresolved|outstanding)(?:questions|issues)$/.test(headingKey(text)),
  );
  return sections.flatMap((section) => {
    const items = outline.itemsIn(section).filter((item) => !item.parent);
    const isOpen = (text: string): boolean => !NO_QUESTIONS.test(text.slice(0, 200)) && !ANSWERED.test(text);
    if (items.length > 0)
      return items.filter((item) => !isTicked(item) && isOpen(outline.meaning(item.line, item.lastLine)));
    const text = outline.visible.slice(section.line, section.endLine).join(' ').trim();
    return isOpen(text) ? [{ line: section.line, text }] : [];
  });
}

const runNoOpenQuestions: Check = (context) =>
  scan(context, (outline) =>
    uniqueBy([...matchesIn(outline, OPEN_MARK), ...listedQuestions(outline)], ({ line }) => line).map(
      ({ line, text }) => ({
        message: `A question is still open: ${quoted(text, 100)}.`,
        fix: 'Answer it in the document, and tick or remove it.',
        line,
      }),
    ),
  );

export const ears: DescribedCheck = {
  failsWhen: 'A criterion in a changed document lacks a subject, "shall" or a response.',
  why: 'A criterion in the EARS form can be tested.',
  run: runEars,
};

export const noPlaceholders: DescribedCheck = {
  failsWhen: "A changed document still holds `TBD`, `TODO` or a template's blank.",
  why: 'A blank that gets approved is filled in by a guess.',
  run: runNoPlaceholders,
};

export const noOpenQuestions: DescribedCheck = {
  failsWhen: 'A changed document has a question that is not answered.',
  why: 'Code that is written around an open question answers it unreviewed.',
  run: runNoOpenQuestions,
};
