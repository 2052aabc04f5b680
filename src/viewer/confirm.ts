// Confirms an uncertain edge: its entry in the component's file becomes the plain id, and no other byte changes.
import { readFileSync } from 'node:fs';
import { isMap, isNode, isScalar, isSeq, parseDocument, type YAMLMap } from 'yaml';
import { placeOf, replaceFile } from '../authoring/write.js';
import { readComponent } from '../formats/native/component.js';
import { decode, decodeAsSaved, encodeAs, encodingOf } from '../git/decode.js';
import { CannotJudge } from '../model/errors.js';
import { quoted } from '../model/finding.js';
import type { Edge } from '../model/graph.js';
import { edgeKey } from './data.js';

/** The comments between an entry's keys and values, and where its last value ends. */
function scanEntry(text: string, entry: YAMLMap): { comments: string[]; end: number } {
  let end = entry.range![0];
  const gaps: string[] = [];
  for (const part of entry.items.flatMap(({ key, value }) => [key, value]).filter(isNode)) {
    const [from, to] = part.range!;
    const source = text.slice(from, to).trimEnd();
    gaps.push(text.slice(end, from), /^[|>].*/.exec(source)?.[0] ?? '');
    end = from + source.length;
  }
  if (entry.flow) gaps.push(text.slice(end, (end = entry.range![1])));
  return { comments: gaps.flatMap((gap) => gap.match(/#.*/g) ?? []), end };
}

function withPlainId(text: string, entry: YAMLMap): string {
  const id = entry.get('id', true);
  if (!isScalar(id)) return text;
  const start = entry.range![0];
  const { comments, end } = scanEntry(text, entry);
  const column = start - text.lastIndexOf('\n', start) - 1;
  const newLine = (/\r?\n/.exec(text.slice(start))?.[0] ?? '\n') + ' '.repeat(column);
  const rest = text.slice(end);
  // A comment takes the rest of its line, so whatever followed the entry moves down.
  const closing = /^[ \t]*\S/.test(rest) ? newLine : '';
  const kept = comments.length > 0 ? ` ${comments.join(newLine)}${closing}` : '';
  return text.slice(0, start) + text.slice(id.range![0], id.range![1]) + kept + rest;
}

/** What an entry in a component's file names. A spec belongs to the component, so that edge runs the other way. */
const namedBy = ({ type, src, dst }: Edge): string => (type === 'belongs_to' ? src : dst);

const keyOf = ({ type }: Edge): string[] =>
  type === 'depends_on' ? [type] : type === 'belongs_to' ? ['specs'] : ['interfaces', type];

export function confirmEdge(root: string, wanted: Edge): void {
  const { type, path } = wanted;
  const name = namedBy(wanted);
  const bytes = readFileSync(placeOf(root, path));
  const edgesIn = (content: Buffer): Edge[] => readComponent(decode(content), path).edges;
  const isWanted = (edge: Edge): boolean => edge.type === type && namedBy(edge).toLowerCase() === name.toLowerCase();
  const before = edgesIn(bytes);
  const position = before.filter((edge) => edge.type === type).findIndex(isWanted);

  const text = decodeAsSaved(bytes);
  const mark = text.startsWith('\ufeff') ? '\ufeff' : '';
  const body = text.slice(mark.length);
  const list = parseDocument(body).getIn(keyOf(wanted), true);
  const entry = (isSeq(list) ? list.items : [list])[position];
  const edited = encodeAs(mark + (isMap(entry) ? withPlainId(body, entry) : body), encodingOf(bytes));

  // YAML can say one thing in many ways, such as through an anchor. Write only what is shown to mean what was asked.
  const target = before.find(isWanted);
  const meaning = (edges: Edge[]): string =>
    edges.map((edge) => `${edgeKey(edge)} ${edge === target ? 1 : edge.confidence}`).join();
  let isRight = false;
  try {
    isRight = target !== undefined && meaning(edgesIn(edited)) === meaning(before);
  } catch {
    // The edit would leave the file unreadable, which the refusal below covers.
  }
  if (!isRight)
    throw new CannotJudge(`${path} was not changed. Replace its entry for ${quoted(name)} with the plain id.`);
  replaceFile(root, path, edited);
}
