// Where a record states its status, and what that comes to.
import type { Node, Status } from '../../model/graph.js';
import { fieldNamed, fieldsIn, headerFields, STATUS_LABELS } from '../../parsing/markdown/fields.js';
import { narrow, plain } from '../../parsing/markdown/inline.js';
import type { Outline } from '../../parsing/markdown/outline.js';
import type { Span } from '../../parsing/markdown/spans.js';
import { tableField } from '../../parsing/markdown/tables.js';
import { writtenStatus } from '../shared/status-line.js';

const WORDS: Record<string, Status> = {
  pending: 'proposed',
  'in review': 'proposed',
  'under review': 'proposed',
  adopted: 'approved',
  decided: 'approved',
  obsolete: 'deprecated',
  declined: 'rejected',
};
const NOT_CHOSEN = /~~[^~\n]*~~|^[-*+] +\[ \].*/gm;
const UNFILLED = /^[{[<][^\]]*(?:\||STATUS)/;
const DATE = /\d{4}-\d\d-\d\d/;

/** The status as written, and the lines that hold it. */
export function findStatus(
  outline: Outline,
  inFrontMatter: unknown,
): (Span & { text: string; sharesLine?: boolean }) | undefined {
  if (typeof inFrontMatter === 'string' && inFrontMatter !== '') return { text: inFrontMatter, line: 1, endLine: 0 };
  const section = outline.section(...STATUS_LABELS);
  const field = fieldNamed(headerFields(outline), ...STATUS_LABELS) ?? tableField(outline, ...STATUS_LABELS);
  if (field?.value && !(section && section.line < field.line)) return { ...field, text: field.value };
  if (section) {
    const { line, endLine } = outline.ownSpan(section);
    const lines = outline.visible.slice(line, endLine).map((text) => text.trim());
    return { text: lines.filter((text) => !/^(?:|[-=]+)$/.test(text)).join('\n'), line, endLine };
  }
  const heading = outline.headings.find(({ text }) => /^status ?:/i.test(narrow(text)));
  if (heading) return { text: heading.text.slice('status:'.length), line: heading.line, endLine: heading.line };

  // The header may be a section of its own, such as `## Metadata`.
  const first = outline.headings.find(({ level }) => level > 1);
  const late = first && fieldNamed(fieldsIn(outline, outline.ownSpan(first)), ...STATUS_LABELS);
  return late && statusInLine(late.value).status ? { ...late, text: late.value } : undefined;
}

/** `Proposed → Accepted` is accepted. */
function statusInLine(line: string): Pick<Node, 'status' | 'statusText'> {
  const text = line.replace(/^[-*+] +(?:\[x\] )?/i, '').replace(/^\W*status\W*:\W*/i, '');
  const steps = text.split(/→|->/, 5).map((step) => writtenStatus(step, WORDS));
  return { ...writtenStatus(text, WORDS), status: steps.findLast(({ status }) => status)?.status };
}

/** The first line decides, unless it opens a history with dates. */
export function statusOf(written: string, isSuperseded: boolean): Pick<Node, 'status' | 'statusText'> {
  const lines = written.replace(NOT_CHOSEN, '').trim().split('\n');
  const [first = ''] = lines;
  if (UNFILLED.test(first)) return {};
  const dateOf = (line: string): string => DATE.exec(line)?.[0] ?? '';
  const history = dateOf(first) ? lines.filter((line) => dateOf(line) && statusInLine(line).status) : [];
  const current = history.sort((a, b) => Date.parse(dateOf(a)) - Date.parse(dateOf(b))).at(-1) ?? first;
  const { status, statusText } = statusInLine(current);

  if (isSuperseded || lines.some((line) => /^\W*super[sc]eded\W*$/i.test(plain(line))))
    return { status: 'superseded', statusText };
  // What is superseded in part still stands, but whether it was accepted is not said.
  return status === 'superseded' && /super[sc]eded (?:in part|partially)/i.test(current)
    ? { statusText }
    : { status, statusText };
}
