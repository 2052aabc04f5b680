// `spec.md`: its requirements, success criteria, stories and status.
import { groupBy } from '../../model/collections.js';
import { quoted } from '../../model/finding.js';
import { Draft } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import {
  headingDefinitions,
  inFileOrder,
  itemDefinitions,
  opening,
  paragraphDefinitions,
  rowDefinitions,
  textOf,
  type Definition,
} from '../../parsing/markdown/definitions.js';
import { fieldNamed, headerFields, STATUS_LABELS } from '../../parsing/markdown/fields.js';
import { narrow, plain } from '../../parsing/markdown/inline.js';
import { Outline, type Heading } from '../../parsing/markdown/outline.js';
import { spanAround } from '../../parsing/markdown/spans.js';
import { withoutCodeSpans } from '../../parsing/markdown/visible.js';
import { writtenStatus } from '../shared/status-line.js';
import { sizeIn } from '../shared/task-words.js';
import { REQUIREMENT_ID, SPEC_KIT } from './ids.js';

const REQUIREMENT = opening(REQUIREMENT_ID);
// `FR-001, FR-002` and `FR-001–005` mention several, and define none.
const FURTHER_ID = new RegExp(String.raw`^(?:[,/~〜–-]|\.{1,3}) ?\*{0,2}(?:${REQUIREMENT_ID}|0\d\d)\b`);
const NAMED_STORY =
  /^[^\p{L}\d]{0,8}(?:user story|story|US|ユーザー?ストーリー?|用户故事|使用者故事|사용자 스토리|historia de usuario)[ -]?#?(\d+(?:\.\d+)*[a-z]?)/iu;
// In any language, a story has a number and ends in its priority.
const PRIORITISED_STORY = /^\D{1,40}?(\d+(?:\.\d+)*[a-z]?)(?=[ :.-].{0,300}\([^()]{0,30}P\d)/;
const STORY_PRIORITY = /\([^()]{0,30}(P[0-3])[^()]{0,30}\)/;
const OPEN_QUESTION = /\[NEEDS CLARIFICATION:? ?([^\]]{0,300})/;
const TEMPLATE_TITLE = /^(?:feature )?specification[:：] ?/i;

const kindOf = ({ id }: Definition): string => /^(?:N?FR|SC|R)/.exec(id)![0];
const isSuccessCriterion = (definition: Definition): boolean => kindOf(definition) === 'SC';

/** Other sections mention ids in the same shapes, so of two definitions the one among more of its kind is real. */
function realDefinitions(outline: Outline): Definition[] {
  const sections = outline.headings.filter((heading) => heading.level === 2);
  const isRisk = (definition: Definition): boolean =>
    kindOf(definition) === 'R' && /ris[kcq]|riesgo/i.test(outline.headingAbove(definition.line)?.text ?? '');
  const written = [
    ...itemDefinitions(outline.items, REQUIREMENT).filter(({ item, isMarked }) => item!.box === undefined || isMarked),
    ...headingDefinitions(outline, REQUIREMENT).map((heading) => ({ ...heading, isMarked: true })),
    ...paragraphDefinitions(outline, REQUIREMENT).filter((paragraph) => paragraph.isMarked),
    ...rowDefinitions(outline, REQUIREMENT).map((row) => ({ ...row, isMarked: false })),
  ].filter((definition) => !isRisk(definition) && !FURTHER_ID.test(definition.title));

  return [...groupBy(inFileOrder(written), isSuccessCriterion).values()].flatMap((ofKind) => {
    const marked = ofKind.filter((definition) => definition.isMarked && definition.item?.box === undefined);
    const candidates = marked.length > 0 ? marked : ofKind;
    const bySection = groupBy(candidates, ({ line }) => spanAround(sections, line));
    const seen = new Set<string>();
    return [...bySection.values()]
      .sort((a, b) => b.length - a.length)
      .flatMap((group) => {
        const fresh = group.filter(({ id }) => !seen.has(id));
        for (const { id } of group) seen.add(id);
        return fresh;
      });
  });
}

function storyOf({ text }: Pick<Heading, 'text'>): { label: string; title: string } | undefined {
  const heading = narrow(text);
  const match = NAMED_STORY.exec(heading) ?? (REQUIREMENT.test(heading) ? null : PRIORITISED_STORY.exec(heading));
  if (!match) return undefined;
  const rest = heading.slice(match[0].length).replace(STORY_PRIORITY, '');
  return { label: `US${match[1]}`, title: plain(rest).replace(/^[\s:：.–—-]+/, '') || text };
}

function addRequirements(draft: Draft, outline: Outline): void {
  const definitions = inFileOrder(realDefinitions(outline));
  const sections = outline.headings.filter((heading) => heading.level === 2);
  const firstHeadings = new Map<string, Heading>();
  const candidates = outline.headings.filter((heading) => heading.level > 1 && storyOf(heading));
  const named = candidates.filter(({ text }) => NAMED_STORY.test(narrow(text)));
  const sure = named.length > 0 ? [candidates[0]!, ...named] : candidates;
  const homes = new Set(sure.map(({ line }) => spanAround(sections, line)));
  // Phases and sessions may have a number and a priority too, but not among the stories.
  for (const heading of candidates.filter(({ line }) => homes.has(spanAround(sections, line)))) {
    const story = storyOf(heading)!;
    const first = firstHeadings.get(story.label) ?? heading;
    firstHeadings.set(story.label, first);
    // A later section may have a heading for each story too, such as its test notes.
    const isElsewhere = first.level > 2 && spanAround(sections, first.line) !== spanAround(sections, heading.line);
    if (first.level !== heading.level || isElsewhere) continue;
    const span = { line: heading.line, endLine: outline.lastWritten(heading) };
    const text = textOf(
      outline,
      { ...span, id: story.label, form: 'heading', title: '', isMarked: true },
      REQUIREMENT,
      definitions,
    );
    const { priority } = sizeIn(`(${STORY_PRIORITY.exec(narrow(heading.text))?.[1]})`);
    draft.part('requirement', story.label, {
      ...span,
      title: story.title,
      text,
      kind: 'US',
      priority,
      attributes: priority && { priority },
    });
  }
  for (const definition of definitions) {
    const { id, title, line, endLine } = definition;
    draft.part('requirement', id, {
      title,
      line,
      endLine,
      kind: kindOf(definition),
      text: textOf(outline, definition, REQUIREMENT, definitions),
    });
  }
}

/** Old templates leave the words behind in their instructions, so only a marker inside a requirement counts. */
function reportOpenQuestions(draft: Draft): void {
  for (const node of draft.nodes) {
    const question = OPEN_QUESTION.exec(withoutCodeSpans(node.text!));
    if (!question) continue;
    const message = `${quoted(node.label!)} still needs clarification${question[1] ? `: ${quoted(question[1])}` : ''}.`;
    draft.report('needs-clarification', node, message, 'Answer the question in the spec, and remove the marker.');
  }
}

export function readSpec(text: string, path: string): Page {
  const outline = new Outline(text);
  const draft = new Draft(SPEC_KIT, path);
  addRequirements(draft, outline);
  reportOpenQuestions(draft);
  const header = headerFields(outline);
  const statusField = fieldNamed(header, ...STATUS_LABELS);
  const status = writtenStatus(statusField?.value);
  const branch = plain(fieldNamed(header, 'Feature Branch')?.value ?? '');
  const aliases = /^[\w./-]*\d{3}-[\w.-]+$/.test(branch) ? [branch] : undefined;
  const isOnlyStatus = statusField && !statusField.sharesLine && !(status.status && status.statusText!.includes(' '));
  const page = pageOf(outline, draft, { ...status, aliases }, isOnlyStatus ? [statusField] : []);
  return { ...page, title: page.title?.replace(TEMPLATE_TITLE, '') };
}
