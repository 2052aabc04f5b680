// What Spec Guard's own tool checks in a Markdown spec.
import { quoted } from '../../model/finding.js';
import type { Draft } from '../shared/draft.js';
import { sectionText } from '../shared/folder-spec.js';
import { fieldNamed, fieldsIn } from '../../parsing/markdown/fields.js';
import { plain } from '../../parsing/markdown/inline.js';
import { isTicked, type ListItem } from '../../parsing/markdown/list-items.js';
import type { Outline } from '../../parsing/markdown/outline.js';
import { linesOf } from '../../parsing/markdown/spans.js';
import { itemsUnder } from './sections.js';

const REQUIRED = [
  'Problem / Goal',
  'In Scope',
  'Out of Scope',
  'Expected Behavior',
  'Acceptance Criteria',
  'Work Classification',
];
const CLASSIFICATION = /^(?:Reusable|REST|One-off|Direct behaviou?r|Operational|Bugfix)/i;

export const classificationsOf = (outline: Outline): ListItem[] =>
  itemsUnder(outline, 'Work Classification').filter((item) => isTicked(item) && CLASSIFICATION.test(plain(item.text)));

function checkDesignInputs(draft: Draft, outline: Outline, line: number): void {
  // The template has a checklist about mockups, which says nothing until its first box is ticked.
  const checklist = outline.headings.filter(({ text }) => /suggestion tracking/i.test(text));
  const inChecklist = linesOf(checklist);
  const prose = outline.visible.filter((_, index) => !inChecklist.has(index + 1)).join('\n');
  const hasMockup = checklist.some((section) => outline.itemsIn(section).slice(0, 1).some(isTicked));
  if (!hasMockup && !/mock-?up|wireframe|figma|sketch|prototype|design.{0,20}direction/i.test(prose))
    draft.report('ui-design', line, 'This UI work cites no mockup or design direction.', 'Add `## Design Direction`.');
  if (!/component.{0,20}library|design.{0,20}system|\bui.{0,20}kit/i.test(prose)) {
    const fix = 'Add `## Component Library`, even to say that there is none.';
    draft.report('ui-library', line, 'This UI work names no component library.', fix);
  }
}

function citesContract(outline: Outline): boolean {
  return (
    outline.headings.some(({ level, text }) => level > 1 && /contract/i.test(text)) ||
    ['Dependencies', 'Related Artifacts'].some((name) => /contract/i.test(sectionText(outline, name) ?? '')) ||
    outline.visible.some((line) => line.includes('contracts/'))
  );
}

function checkClassification(draft: Draft, outline: Outline): void {
  const section = outline.section('Work Classification');
  const ticked = classificationsOf(outline);
  if (section && ticked.length !== 1)
    draft.report('classification', section.line, `${ticked.length} classifications are ticked.`, 'Tick exactly one.');
  if (ticked.length !== 1) return;
  const [kind, line] = [plain(ticked[0]!.text), ticked[0]!.line];
  if (/\bUI component|application UI/i.test(kind)) checkDesignInputs(draft, outline, line);
  if (/^Bugfix/i.test(kind) && !itemsUnder(outline, 'Test Evidence').some(isTicked)) {
    const message = 'This bugfix has no ticked box under Test Evidence.';
    draft.report('test-evidence', line, message, 'Tick the evidence that applies.');
  }
  if (/^(?:Reusable|REST)/i.test(kind) && !citesContract(outline)) {
    const message = `Work of the kind ${quoted(kind)} cites no contract.`;
    draft.report('no-contract', line, message, 'Link one under `## Dependencies`.');
  }
}

/** Both are labels in the template, and people also make headings or a checkbox of them. */
function checkPlan(draft: Draft, outline: Outline): void {
  const fields = fieldsIn(outline, outline.whole);
  const question = fieldNamed(fields, 'Planning Required') ?? outline.section('Planning Required');
  const answer = question && 'value' in question ? question.value : sectionText(outline, 'Planning Required');
  const required = /^\W*(?:yes|true|required)\b/i.test(answer ?? '')
    ? question
    : outline.items.find((item) => isTicked(item) && /^(?:implementation )?planning (?:is )?required/i.test(item.text));
  if (!required) return;

  const label = fieldNamed(fields, 'Confirmed Plan');
  const around = label && outline.headingAbove(label.line);
  const plan = around ? { ...around, line: label.line } : outline.section('Confirmed Plan');
  if (label?.value || (plan && outline.hasContent(plan))) return;
  const message = 'Planning is required, but Confirmed Plan is empty.';
  draft.report('no-plan', required.line, message, 'Write down the plan that was agreed.');
}

export function checkSpec(draft: Draft, outline: Outline): void {
  for (const name of REQUIRED) {
    const section = outline.section(name);
    if (section && outline.hasContent(section)) continue;
    const message = `The section ${quoted(name)} is ${section ? 'empty' : 'missing'}.`;
    draft.report('missing-section', section?.line ?? 1, message, 'Fill it in.');
  }
  for (const { text, line } of itemsUnder(outline, 'Open Questions')) {
    if (!/resolved|answered|none|n\/a/i.test(text))
      draft.report('open-question', line, `${quoted(text)} is still open.`, 'Answer it, and mark it resolved.');
  }
  checkPlan(draft, outline);
  checkClassification(draft, outline);
}
