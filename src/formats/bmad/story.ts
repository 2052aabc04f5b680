// A story file. What the developer and the reviewers record at its end is progress.
import { unique } from '../../model/collections.js';
import type { Node, Status } from '../../model/graph.js';
import { narrow, plain } from '../../parsing/markdown/inline.js';
import { Outline, type Heading } from '../../parsing/markdown/outline.js';
import { sectionsStarting } from '../../parsing/markdown/sections.js';
import { linesOf, type Span } from '../../parsing/markdown/spans.js';
import type { Parser } from '../../parsing/parser.js';
import { addBoxTree, type BoxTask } from '../shared/box-tree.js';
import { Draft, THIS_SPEC } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import { idWithPrefix } from '../shared/listed-ids.js';
import { headerStatus, writtenStatus } from '../shared/status-line.js';
import { listedPaths } from '../shared/task-words.js';
import { addCriteria, criteriaCitedIn } from './criteria.js';

export const BMAD = 'bmad';
export const PRD_PREFIXES = 'FR|NFR';

export interface Story extends Page {
  number: string;
  /** The PRD's requirements that it names. */
  cited: { id: string; line: number }[];
}

export const STORY_STATUSES: Record<string, Status> = {
  backlog: 'draft',
  drafted: 'draft',
  ready: 'approved',
  'ready for dev': 'approved',
  'ready for review': 'approved',
  'in progress': 'approved',
  inprogress: 'approved',
  'in review': 'approved',
  review: 'approved',
};

const TITLE = /^[^\p{L}\d]{0,4}Story (\d+(?:\.\d+)+[a-z]?)(?!\w)/iu;
const RECORDS = [
  'Dev Agent Record',
  'File List',
  'Change Log',
  'QA Results',
  'Completion Notes',
  'Debug Log',
  'Senior Developer Review',
];

function statusOf(outline: Outline): { fields: Partial<Node>; lines: Span[] } {
  const header = headerStatus(outline, STORY_STATUSES);
  const heading = outline.headings.find(({ text }) => /^status ?(?::|$)/i.test(narrow(plain(text))));
  if (header.lines.length > 0 || !heading) return header;
  const span = outline.ownSpan(heading);
  const lines = [narrow(heading.text).replace(/^[^:]*:?/, ''), ...outline.visible.slice(span.line, span.endLine)];
  const written = lines.find((text) => text.trim() !== '')?.replace(/^\s*[-*+] /, '');
  return { fields: writtenStatus(written?.replace(/^\W*status\W*:/i, ''), STORY_STATUSES), lines: [span] };
}

/** A task that cites nothing serves what the task or the heading above it cites. */
function addTasks(draft: Draft, outline: Outline, section: Heading, criteria: string[]): void {
  const served = new Map<BoxTask | undefined, string[]>();
  for (const task of addBoxTree(draft, outline, outline.itemsIn(section))) {
    const { node, parent, rank } = task;
    node.phase = { order: rank, title: `Task ${rank}` };
    const own = criteriaCitedIn(node.text!, criteria);
    const inherited = served.get(parent) ?? criteriaCitedIn(outline.headingAbove(node.line)!.text, criteria);
    served.set(task, own.length > 0 ? own : inherited);
    for (const number of served.get(task)!)
      draft[own.length > 0 ? 'link' : 'derive']('implements', node.id, `${THIS_SPEC}AC-${number}`, node.line);
  }
}

export const storyFile: Parser<Story | null> = {
  name: 'bmad-story',
  parse(text, path) {
    const outline = new Outline(text);
    const number = TITLE.exec(narrow(outline.headings[0]?.text ?? ''))?.[1];
    if (!number) return null;
    const draft = new Draft(BMAD, path);
    const [criteriaSection] = sectionsStarting(outline, 'Acceptance Criteria');
    const [tasksSection] = sectionsStarting(outline, 'Tasks');
    const criteria = criteriaSection ? addCriteria(draft, outline, criteriaSection) : [];
    if (tasksSection) addTasks(draft, outline, tasksSection, criteria);

    const listed = sectionsStarting(outline, 'File List').flatMap(({ line, endLine }) =>
      outline.raw.slice(line, endLine),
    );
    const status = statusOf(outline);
    const records = sectionsStarting(outline, ...RECORDS);
    const spec = { kind: 'story', title: outline.headings[0]!.text, ...status.fields, codePaths: listedPaths(listed) };

    const prdId = new RegExp(String.raw`\b${idWithPrefix(PRD_PREFIXES)}\b`, 'g');
    const recorded = linesOf(records);
    const cited = outline.visible.flatMap((said, index) =>
      recorded.has(index + 1) ? [] : unique(said.match(prdId) ?? []).map((id) => ({ id, line: index + 1 })),
    );
    return { ...pageOf(outline, draft, spec, [...status.lines, ...records]), number, cited };
  },
};
