// A task's file, which is one spec and one task.
import { unique } from '../../model/collections.js';
import { itemText } from '../../parsing/markdown/definitions.js';
import { isTicked } from '../../parsing/markdown/list-items.js';
import { LooseFrontMatter } from '../../parsing/markdown/loose-front-matter.js';
import { Outline } from '../../parsing/markdown/outline.js';
import { sectionsStarting } from '../../parsing/markdown/sections.js';
import { linesOf, type Span } from '../../parsing/markdown/spans.js';
import type { Parser } from '../../parsing/parser.js';
import { isBox } from '../shared/box-tree.js';
import { Draft } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import { listedPaths, priorityCalled, quotedPathsIn } from '../shared/task-words.js';

export const BACKLOG_MD = 'backlog-md';

export interface TaskFile extends Page {
  /** As written. */
  id: string;
  statusText?: string;
  isDone: boolean;
  links: { type: 'depends_on' | 'belongs_to'; id: string; line: number }[];
}

const MARKER = /<!-- ?(?:SECTION:)?([A-Z_]+):(?:BEGIN|END) ?-->/g;
const NUMBER = /^#(\d+) ?/;
/** What is written down while and after the work is done. */
const RECORDS = ['Implementation Notes', 'Notes', 'Final Summary', 'Comments', 'Definition of Done'];
const RECORD_MARKERS = new Set(['NOTES', 'FINAL_SUMMARY', 'COMMENTS']);

/** Between its markers, a record may have headings of any level. */
function markedRecords(lines: string[]): Span[] {
  const spans = new Map<string, Span>();
  for (const [index, text] of lines.entries())
    for (const [, name = ''] of text.includes('<!--') ? text.matchAll(MARKER) : [])
      if (RECORD_MARKERS.has(name)) spans.set(name, { line: spans.get(name)?.line ?? index + 1, endLine: index + 1 });
  return [...spans.values()];
}

function addCriteria(draft: Draft, outline: Outline): void {
  const [section] = sectionsStarting(outline, 'Acceptance Criteria');
  const boxes = section ? outline.itemsIn(section).filter((item) => !item.parent && isBox(item)) : [];
  for (const [index, item] of boxes.entries()) {
    const text = itemText(outline, item).replace(NUMBER, '');
    draft.part('requirement', `AC-${NUMBER.exec(item.text)?.[1] ?? index + 1}`, {
      kind: 'AC',
      title: item.text.replace(NUMBER, ''),
      text,
      line: item.line,
      endLine: item.lastLine,
      done: isTicked(item),
      // The tool numbers them anew when one is removed.
      positional: true,
      codePaths: quotedPathsIn(text),
    });
  }
}

export const taskFile: Parser<TaskFile | null> = {
  name: 'backlog-md-task',
  parse(text, path) {
    const outline = new Outline(text.replace(MARKER, ''));
    const header = new LooseFrontMatter(outline);
    const id = header.text('id');
    if (!id) return null;
    const draft = new Draft(BACKLOG_MD, path);
    addCriteria(draft, outline);
    const criteria = [...draft.nodes];

    const records = [
      ...sectionsStarting(outline, ...RECORDS).filter(({ level }) => level === 2),
      ...markedRecords(text.split('\n')),
    ];
    const [heading] = sectionsStarting(outline, 'Description');
    const description = heading ? [heading] : [];
    const inCriteria = linesOf(criteria.map(({ line, endLine }) => ({ line, endLine: endLine! })));
    const title = header.text('title') ?? id;
    const priority = priorityCalled(header.text('priority'));
    const page = pageOf(outline, draft, { title, priority }, [...description, ...records]);

    const statusText = header.text('status');
    const isDone = /^\W*(?:done|completed?)\W*$/i.test(statusText ?? '');
    const listed = listedPaths([...header.texts('modified_files'), ...header.texts('references')]);
    const task = draft.part('task', 'task', {
      title,
      text: (heading && outline.meaning(heading.line + 1, heading.endLine, (line) => inCriteria.has(line))) || title,
      // The id in the file names the spec. Its one task has no name of its own.
      label: undefined,
      positional: true,
      line: header.lineOf('id'),
      endLine: outline.lastWritten(outline.whole),
      done: isDone,
      priority,
      attributes: priority && { priority },
      codePaths: unique([...listed, ...quotedPathsIn(outline.visible.join('\n'))]),
    });
    for (const criterion of criteria) draft.derive('implements', task.id, criterion.id, criterion.line);

    const linked = (type: 'depends_on' | 'belongs_to', key: string) =>
      header
        .texts(key)
        .flatMap((value) => value.split(/, ?/).map((other) => ({ type, id: other, line: header.lineOf(key) })));
    const links = [...linked('depends_on', 'dependencies'), ...linked('belongs_to', 'parent_task_id')];
    return { ...page, ...draft.reading, id, statusText, isDone, links };
  },
};
