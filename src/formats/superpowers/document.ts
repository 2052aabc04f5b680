// A design or a plan.
import { unique } from '../../model/collections.js';
import { fieldNamed, headerFields } from '../../parsing/markdown/fields.js';
import { narrow, plain } from '../../parsing/markdown/inline.js';
import { isTicked } from '../../parsing/markdown/list-items.js';
import { Outline, type Heading } from '../../parsing/markdown/outline.js';
import type { Parser } from '../../parsing/parser.js';
import { isBox } from '../shared/box-tree.js';
import { Draft } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import { headerStatus } from '../shared/status-line.js';
import { listedPaths, quotedPathsIn } from '../shared/task-words.js';

export const SUPERPOWERS = 'superpowers';

export interface Plan extends Page {
  /** The file stem of the design that it names. */
  design?: { stem: string; line: number };
}

const TASK = /^[^\p{L}\d]{0,6}Task (\d+(?:\.\d+)*[a-z]?)(?![a-z\d])\*{0,2} ?[:.)–—-]? ?/iu;
const NAMES_FILES = /^(?:create|modify|test)\b[^:`]{0,30}:/i;
const LINES_WITH_THE_MARK = 15;

function addTask(draft: Draft, outline: Outline, heading: Heading, order: number): void {
  const [label, number] = TASK.exec(narrow(heading.text))!;
  const inner = outline.headingsIn(heading).find(({ text }) => TASK.test(narrow(text)));
  const own = { line: heading.line, endLine: inner ? inner.line - 1 : heading.endLine };
  const boxes = outline.itemsIn(heading).filter(isBox);
  const files = outline.itemsIn(own).filter(({ text }) => NAMES_FILES.test(narrow(text).replaceAll('*', '')));
  const named = files.flatMap(({ line, lastLine }) => {
    const text = narrow(outline.meaning(line, lastLine));
    return text.includes('`') ? quotedPathsIn(text) : listedPaths([text.slice(text.indexOf(':') + 1)]);
  });
  draft.part('task', `task-${number}`, {
    title: heading.text.slice(label.length).trim() || plain(heading.text),
    text: outline.meaning(own.line + 1, own.endLine),
    line: heading.line,
    endLine: outline.lastWritten(own),
    done: boxes.length > 0 && boxes.every(isTicked),
    positional: true,
    phase: { order, title: `Task ${number}` },
    codePaths: unique(named),
  });
}

export const planFile: Parser<Plan> = {
  name: 'superpowers-plan',
  parse(text, path) {
    const outline = new Outline(text);
    const draft = new Draft(SUPERPOWERS, path);
    const headings = outline.headings.filter((heading) => TASK.test(narrow(heading.text)));
    for (const [index, heading] of headings.entries()) addTask(draft, outline, heading, index + 1);

    const field = fieldNamed(headerFields(outline), 'Spec', 'Design spec', 'Design', 'Design doc');
    const stem = /([^\s/\\`'"()[\]]{1,200})\.md\b/i.exec(field?.value ?? '')?.[1];
    const { fields, lines } = headerStatus(outline);
    // People hardly ever tick a plan, even after its work has shipped.
    const governsNoCode = !outline.items.some(isTicked) || undefined;
    const page = pageOf(outline, draft, { kind: 'plan', ...fields, governsNoCode }, lines);
    return { ...page, design: stem === undefined ? undefined : { stem, line: field!.line } };
  },
};

export const designFile: Parser<Page> = {
  name: 'superpowers-design',
  parse(text, path) {
    const outline = new Outline(text);
    const { fields, lines } = headerStatus(outline);
    const codePaths = quotedPathsIn(outline.visible.join('\n'));
    // Nothing ever says that a design is finished.
    return pageOf(
      outline,
      new Draft(SUPERPOWERS, path),
      { kind: 'design', ...fields, codePaths, governsNoCode: true },
      lines,
    );
  },
};

/** A plan opens by telling the agent which skill to use. */
export const namesASkill: Parser<boolean> = {
  name: 'superpowers-mark',
  onlyRecognises: true,
  parse: (text) => text.split('\n', LINES_WITH_THE_MARK).some((line) => line.includes('superpowers:')),
};
