// A Markdown spec of Spec Guard, in which everything is a `##` section, with the checks of its own tool.
import { quoted } from '../../model/finding.js';
import type { Status } from '../../model/graph.js';
import { Draft } from '../draft.js';
import { pageOf, sectionText, type Page } from '../folder-spec.js';
import { itemText } from '../markdown/definitions.js';
import { linksIn } from '../markdown/inline.js';
import { isTicked, type ListItem } from '../markdown/list-items.js';
import { Outline } from '../markdown/outline.js';
import { linkedPath } from '../paths.js';
import { writtenStatus } from '../status-line.js';

export const SPEC_GUARD = 'spec-guard';

export interface LinkingPage extends Page {
  links: { path: string; line: number }[];
}

const REQUIRED = [
  'Problem / Goal',
  'In Scope',
  'Out of Scope',
  'Expected Behavior',
  'Acceptance Criteria',
  'Work Classification',
];
const STATUSES: Record<string, Status> = {
  'pending approval': 'proposed',
  'ready for implementation': 'approved',
  'implementation active': 'approved',
};

export function itemsUnder(outline: Outline, name: string): ListItem[] {
  const section = outline.section(name);
  return section ? outline.itemsIn(section).filter((item) => item.text !== '') : [];
}

export function linksUnder(outline: Outline, path: string, ...names: string[]): LinkingPage['links'] {
  return names.flatMap((name) => {
    const targets = linksIn(sectionText(outline, name) ?? '').flatMap(({ target }) => linkedPath(path, target) ?? []);
    return targets.map((target) => ({ path: target, line: outline.section(name)!.line }));
  });
}

function checkClassification(draft: Draft, outline: Outline): void {
  const section = outline.section('Work Classification');
  const ticked = itemsUnder(outline, 'Work Classification').filter(isTicked);
  if (section && ticked.length !== 1)
    draft.report('classification', section.line, `${ticked.length} classifications are ticked.`, 'Tick exactly one.');
  if (ticked.length !== 1) return;
  const { text: kind, line } = ticked[0]!;
  const prose = outline.visible.join('\n');
  if (/\bUI component|application UI/i.test(kind)) {
    if (!/mock-?up|wireframe|figma|design direction/i.test(prose))
      draft.report(
        'ui-design',
        line,
        'This UI work cites no mockup or design direction.',
        'Add `## Design Direction`.',
      );
    if (!/component library|design system/i.test(prose))
      draft.report(
        'ui-library',
        line,
        'This UI work names no component library.',
        'Add `## Component Library`, even to say that there is none.',
      );
  }
  if (/^Bugfix/i.test(kind) && !itemsUnder(outline, 'Test Evidence').some(isTicked)) {
    draft.report(
      'test-evidence',
      line,
      'This bugfix has no ticked box under Test Evidence.',
      'Tick the evidence that applies.',
    );
  }
  if (/^(?:Reusable|REST)/i.test(kind) && !/contract/i.test(prose)) {
    draft.report(
      'no-contract',
      line,
      `Work of the kind ${quoted(kind)} cites no contract.`,
      'Link one under `## Related Artifacts`.',
    );
  }
}

function checkSections(draft: Draft, outline: Outline): void {
  for (const name of REQUIRED.filter((each) => !/[\p{L}\p{N}]/u.test(sectionText(outline, each) ?? ''))) {
    const section = outline.section(name);
    draft.report(
      'missing-section',
      section?.line ?? 1,
      `The section ${quoted(name)} is ${section ? 'empty' : 'missing'}.`,
      'Fill it in.',
    );
  }
  const needsPlan =
    outline.items.some((item) => isTicked(item) && /^(?:implementation )?planning (?:is )?required/i.test(item.text)) ||
    /^\W*(?:yes|required)\b/i.test(sectionText(outline, 'Planning Required') ?? '');
  if (needsPlan && !sectionText(outline, 'Confirmed Plan'))
    draft.report(
      'no-plan',
      1,
      'Planning is required, but Confirmed Plan is empty.',
      'Write down the plan that was agreed.',
    );
  for (const { text, line } of itemsUnder(outline, 'Open Questions')) {
    if (!/resolved|answered|none|n\/a/i.test(text))
      draft.report('open-question', line, `${quoted(text)} is still open.`, 'Answer it, and mark it resolved.');
  }
}

export function readSpec(text: string, path: string): LinkingPage {
  const outline = new Outline(text);
  const draft = new Draft(SPEC_GUARD, path);
  const items = itemsUnder(outline, 'Acceptance Criteria');
  const boxes = items.filter((item) => item.box !== undefined);
  for (const [index, item] of (boxes.length > 0 ? boxes : items.filter((each) => !each.parent)).entries()) {
    const fields = { title: item.text, text: itemText(outline, item), line: item.line, endLine: item.lastLine };
    draft.part('requirement', `AC-${index + 1}`, {
      ...fields,
      kind: 'criterion',
      positional: true,
      done: isTicked(item),
    });
  }
  if (boxes.length === 0 && items.length > 0)
    draft.report(
      'plain-criteria',
      items[0]!.line,
      'The acceptance criteria are not checkboxes.',
      'Start each with `- [ ]`.',
    );
  checkSections(draft, outline);
  checkClassification(draft, outline);

  const [titleSection, statusSection] = [outline.section('Title'), outline.section('Status')];
  const status = writtenStatus(
    statusSection && outline.visible.slice(statusSection.line, statusSection.endLine).find((line) => line.trim()),
    STATUSES,
  );
  if (status.status === 'draft')
    draft.report(
      'draft',
      statusSection!.line,
      'This spec is still a draft.',
      'Set it to Ready for Implementation once it is approved.',
    );
  const page = pageOf(outline, draft, status, titleSection ? [titleSection] : []);
  return {
    ...page,
    title: sectionText(outline, 'Title') || page.title,
    links: linksUnder(outline, path, 'Related Artifacts', 'Dependencies'),
  };
}
