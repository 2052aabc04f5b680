// A Markdown spec of Spec Guard.
import type { Status } from '../../model/graph.js';
import { Draft } from '../shared/draft.js';
import { pageOf, sectionText, type Page } from '../shared/folder-spec.js';
import { itemText } from '../../parsing/markdown/definitions.js';
import { plain } from '../../parsing/markdown/inline.js';
import { isTicked } from '../../parsing/markdown/list-items.js';
import { Outline } from '../../parsing/markdown/outline.js';
import { spanOf, type Span } from '../../parsing/markdown/spans.js';
import { writtenStatus } from '../shared/status-line.js';
import { checkSpec, classificationsOf } from './checks.js';
import { filesNamed, itemsUnder, linksUnder, SPEC_GUARD, type FileLink } from './sections.js';

export interface SpecPage extends Page {
  links: FileLink[];
  deliversCode: boolean;
}

const STATUSES: Record<string, Status> = {
  'pending approval': 'proposed',
  'ready for implementation': 'approved',
  'implementation active': 'approved',
  // Neither may be built until a person says so.
  blocked: 'proposed',
  deferred: 'proposed',
};
const WORK_RECORD = /\.spec-guard\/(?:reviews|scope-discoveries|blockers|deviations|discoveries)\//;

function addCriteria(draft: Draft, outline: Outline): void {
  const items = itemsUnder(outline, 'Acceptance Criteria');
  const boxes = items.filter((item) => item.box !== undefined);
  for (const [index, item] of (boxes.length > 0 ? boxes : items.filter((each) => !each.parent)).entries()) {
    draft.part('requirement', `AC-${index + 1}`, {
      title: item.text,
      text: itemText(outline, item),
      line: item.line,
      endLine: item.lastLine,
      kind: 'criterion',
      positional: true,
      done: isTicked(item),
    });
  }
  if (boxes.length === 0 && items.length > 0) {
    const message = 'The acceptance criteria are not checkboxes.';
    draft.report('plain-criteria', items[0]!.line, message, 'Start each with `- [ ]`.');
  }
}

/** The tool links each record of the work from its spec, long after the approval. That changes no meaning. */
const backlinksOf = (outline: Outline, path: string): Span[] =>
  itemsUnder(outline, 'Related Artifacts')
    .filter(({ text }) => /^\[[^[\]]*\]\([^()]*\)$/.test(text) && WORK_RECORD.test(filesNamed(text, path)[0] ?? ''))
    .map(spanOf);

function statusLineOf(outline: Outline): number | undefined {
  const section = outline.section('Status');
  const offset = section ? outline.visible.slice(section.line, section.endLine).findIndex((line) => line.trim()) : -1;
  return offset < 0 ? undefined : section!.line + offset + 1;
}

export function readSpec(text: string, path: string): SpecPage {
  const outline = new Outline(text);
  const draft = new Draft(SPEC_GUARD, path);
  addCriteria(draft, outline);
  checkSpec(draft, outline);

  const statusLine = statusLineOf(outline);
  const status = statusLine ? writtenStatus(outline.visible[statusLine - 1], STATUSES) : {};
  if (status.status === 'draft') {
    const fix = 'Set it to Ready for Implementation once it is approved.';
    draft.report('draft', statusLine!, 'This spec is still a draft.', fix);
  }
  // Elsewhere a tick is progress. Here it is a choice, and so part of the meaning.
  const classification = classificationsOf(outline)
    .map((item) => plain(item.text))
    .join(', ');
  const alsoRead = [outline.section('Title'), statusLine && spanOf({ line: statusLine })].flatMap((span) => span || []);
  const fields = { ...status, attributes: { classification } };
  const page = pageOf(outline, draft, fields, [...alsoRead, ...backlinksOf(outline, path)]);
  return {
    ...page,
    title: sectionText(outline, 'Title') || page.title?.replace(/^Spec(?:$|[:：] ?)/, '') || undefined,
    links: linksUnder(outline, path, 'Related Artifacts', 'Dependencies'),
    deliversCode: !/^Operational/i.test(classification),
  };
}
