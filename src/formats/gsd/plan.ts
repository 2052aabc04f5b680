// A plan and its summary. A plan's tags look like XML and are not valid, so they are found by line.
import { unique } from '../../model/collections.js';
import { firstSentence } from '../../parsing/markdown/inline.js';
import { LooseFrontMatter } from '../../parsing/markdown/loose-front-matter.js';
import { Outline } from '../../parsing/markdown/outline.js';
import { linesOf, type Span } from '../../parsing/markdown/spans.js';
import type { Parser } from '../../parsing/parser.js';
import { listedPaths } from '../shared/task-words.js';
import { REQUIREMENT_ID } from './requirements.js';

interface Work extends Span {
  title: string;
  text: string;
  codePaths: string[];
}

export interface Plan extends Work {
  steps: Work[];
  wave?: number;
  requirements: { ids: string[]; line: number };
  dependencies: { numbers: string[]; line: number };
}

const TEMPLATE_TAG =
  /<\/?(?:tasks?|name|files|action|verify|automated|manual|done|behavior|read_first|acceptance_criteria|objective|context|interfaces|feature|implementation|verification|success_criteria|threat_model|what-built|how-to-verify|resume-signal)(?: [^<>]{0,200})?>/g;
const STEP_NUMBER = /^(?:task|step) ?\d[\w.-]*(?: ?\([^)]{1,20}\))? ?[:：.–—-] ?/i;

/** An element that is never closed ends where the next one opens. */
function elementsIn(lines: string[], tag: string): Span[] {
  const opens = new RegExp(String.raw`^\s*(?:<tasks>\s*)?<${tag}(?=[\s>]|$)`);
  const spans: Span[] = [];
  let open: Span | undefined;
  for (const [index, text] of lines.entries()) {
    if (opens.test(text)) spans.push((open = { line: index + 1, endLine: index + 1 }));
    if (open) open.endLine = index + 1;
    if (text.includes(`</${tag}>`)) open = undefined;
  }
  return spans;
}

/** Steps in a fence are samples, unless the fence is a stray one: it cuts a step in two, or runs to the end. */
function stepSpans(outline: Outline): Span[] {
  const { visible, raw, fenced } = outline;
  const spans = elementsIn(visible, 'task');
  const last = outline.lastWritten(outline.whole);
  const endsInFence = fenced.has(last) && !/```|~~~/.test(raw[last - 1]!);
  const isCut = visible.filter((text) => text.includes('</task>')).length !== spans.length;
  return endsInFence || isCut ? elementsIn(raw, 'task') : spans;
}

function contentOf(text: string, tag: string): string {
  const start = text.indexOf(`<${tag}>`);
  const end = text.indexOf(`</${tag}>`, start);
  return start < 0 || end < 0 ? '' : text.slice(start + tag.length + 2, end);
}

const withoutTags = (text: string): string => text.replace(TEMPLATE_TAG, ' ').replace(/ {2,}/g, ' ').trim();

function stepOf(outline: Outline, span: Span): Work {
  const meaning = outline.meaning(span.line, span.endLine);
  const name = contentOf(meaning, 'name').trim();
  const title = name.replace(STEP_NUMBER, '');
  const text = withoutTags(meaning.replace(name, () => title));
  const files = contentOf(outline.raw.slice(span.line - 1, span.endLine).join('\n'), 'files');
  return { ...span, title: title || firstSentence(text), text, codePaths: listedPaths(files.split(/[\n,]/)) };
}

export const planFile: Parser<Plan> = {
  name: 'gsd-plan',
  parse(text) {
    const outline = new Outline(text);
    const header = new LooseFrontMatter(outline);
    const steps = stepSpans(outline).map((span) => stepOf(outline, span));
    const forTheAgent = ['execution_context', 'output'].flatMap((tag) =>
      elementsIn(outline.visible, tag).filter(({ endLine }) => outline.visible[endLine - 1]!.includes(`</${tag}>`)),
    );
    const skipped = linesOf([...steps, ...forTheAgent]);
    const body = outline.meaning(outline.bodyLine, outline.raw.length, (line) => skipped.has(line));
    const objective = firstSentence(contentOf(body, 'objective').trim());
    const cited = header.text('requirements')?.match(new RegExp(REQUIREMENT_ID, 'g')) ?? [];
    const planned = listedPaths(header.texts('files_modified'));
    return {
      title: header.text('title') ?? (objective || (outline.title?.text ?? '')),
      text: [withoutTags(body), ...header.texts('must_haves'), planned.toSorted().join(', ')]
        .filter(Boolean)
        .join('\n'),
      line: 1,
      endLine: outline.lastWritten(outline.whole),
      codePaths: unique([...planned, ...steps.flatMap(({ codePaths }) => codePaths)]),
      steps,
      wave: /^\d{1,4}$/.test(header.text('wave') ?? '') ? Number(header.text('wave')) : undefined,
      requirements: { ids: unique(cited), line: header.lineOf('requirements') },
      dependencies: {
        numbers: header.texts('depends_on').flatMap((value) => value.split(/, ?/)),
        line: header.lineOf('depends_on'),
      },
    };
  },
};

/** The files that the work on a plan created or modified. */
export const summaryFile: Parser<string[]> = {
  name: 'gsd-summary',
  parse: (text) => listedPaths(new LooseFrontMatter(new Outline(text)).texts('key_files')),
};
