import type { CodePlace, FileTrace, NodeTrace, TraceRow } from '../../queries/trace.js';
import { listed, percent, plural } from '../../model/words.js';
import { SURE } from '../../trace/inferred/model.js';
import { oneLine, shortened } from '../escape.js';
import type { Picture } from '../mermaid.js';
import { named, type Answer } from './answer.js';

const placeText = ({ path, line }: CodePlace): string => `${path}:${line}`;
const placesCell = (places: CodePlace[]): string => places.map((place) => named(placeText(place))).join(', ') || 'none';

function pictureOf(arrows: Picture['arrows'], subject: string): Picture {
  const names = [subject, ...arrows.flatMap(({ from, to }) => [from, to])];
  return { nodes: new Map(names.map((name) => [name, undefined])), arrows, styles: {} };
}

const linksOf = ({ node, code, tests }: TraceRow): { id: string; verb: string; place: CodePlace }[] => [
  ...code.map((place) => ({ id: node.id, verb: 'implements', place })),
  ...tests.map((place) => ({ id: node.id, verb: 'verifies', place })),
];

const arrowsOf = (rows: TraceRow[]): Picture['arrows'] =>
  rows.flatMap(linksOf).map(({ id, verb, place }) => ({ from: place.path, to: id, label: verb }));

export function nodeTraceAnswer({ node, within, rows }: NodeTrace): Answer {
  const links = rows.flatMap(linksOf);
  const guesses = rows.flatMap((row) => row.inferred.map((link) => ({ id: row.node.id, ...link })));
  const untraced = rows.filter(
    (row) => row.node.type === 'requirement' && linksOf(row).length + row.inferred.length === 0,
  );
  const where = [`${node.path}:${node.line}`, ...within].map(named).join(', in ');
  const holds = rows.flatMap(({ node: { id, parent = node.id } }) =>
    id === node.id ? [] : [{ from: id, to: parent }],
  );
  return {
    summary: `${named(node.id)}: ${node.title} (${where})${links.length + guesses.length === 0 ? '. No code is traced to it.' : ''}`,
    tables: [
      {
        title: 'Code and tests',
        columns: ['Where', 'Declaration', 'Link', 'Node', 'Confidence', 'Evidence'],
        rows: links.map(({ id, verb, place }) => [
          named(placeText(place)),
          place.name ? named(place.name) : '',
          verb,
          named(id),
          String(place.confidence),
          place.evidence,
        ]),
      },
      {
        title: 'Inferred code and tests',
        columns: ['Where', 'Kind', 'Node', 'Confidence', 'Reason'],
        rows: guesses.map(({ path, kind, id, confidence, reason }) => [
          named(path),
          kind,
          named(id),
          String(confidence),
          reason,
        ]),
      },
      {
        title: 'Requirements with no code or test',
        columns: ['Requirement', 'Title'],
        rows: node.type === 'requirement' ? [] : untraced.map((row) => [named(row.node.id), row.node.title]),
      },
    ],
    picture: pictureOf([...holds, ...arrowsOf(rows)], node.id),
  };
}

const hedge = (confidence: number): string => (confidence >= SURE ? 'probably ' : 'perhaps ');

export function fileTraceAnswer({ path, line, reasons }: FileTrace): Answer {
  const place = line === undefined ? path : `${path}:${line}`;
  const rows = reasons.map(({ node, type, confidence, evidence, name, decisions, inferred }) => [
    `${inferred ? hedge(confidence) : ''}${type.replace('_', ' ')}`,
    named(node.id),
    shortened(node.title, 80),
    String(confidence),
    [evidence, name && `on ${named(name)}`, decisions.length > 0 && `(decided by ${decisions.map(named).join(', ')})`]
      .filter(Boolean)
      .join(' '),
  ]);
  return {
    summary: reasons.length > 0 ? `Why ${named(place)} exists` : `${named(place)} is traced to nothing.`,
    tables: [{ title: 'Intent', columns: ['Link', 'Node', 'Title', 'Confidence', 'Evidence'], rows }],
    picture: pictureOf(
      reasons.map(({ node, type }) => ({ from: place, to: node.id, label: type.replace('_', ' ') })),
      place,
    ),
  };
}

export function matrixAnswer(rows: TraceRow[]): Answer {
  const cells = rows.map(({ node, code, tests, inferred }) => [
    named(node.id),
    shortened(node.title, 48),
    placesCell(code),
    placesCell(tests),
    listed(inferred.map(({ path, confidence }) => `${named(path)} (${percent(confidence)})`)),
  ]);
  return {
    summary: `${plural(rows.length, 'requirement')}.`,
    tables: [{ title: 'Traceability', columns: ['Requirement', 'Title', 'Code', 'Tests', 'Inferred'], rows: cells }],
    picture: pictureOf(arrowsOf(rows), rows[0]?.node.id ?? 'No requirements'),
  };
}

/**
 * A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. Where lists are separated by
 * semicolons, a cell may also start after one of those.
 */
function csvCell(text: string): string {
  const inert = oneLine(text).replace(/(^|;)(?=[ "]{0,20}[=+\-@＝＋－＠])/g, "$1'");
  return `"${inert.replaceAll('"', '""')}"`;
}

export function matrixCsv(rows: TraceRow[]): string {
  const lines = rows.map(({ node, code, tests, tasks, inferred }) => [
    node.id,
    node.title,
    node.parent ?? '',
    `${node.path}:${node.line}`,
    code.map(placeText).join(', '),
    tests.map(placeText).join(', '),
    tasks.join(', '),
    inferred.map(({ path }) => path).join(', '),
  ]);
  const header = ['requirement', 'title', 'spec', 'defined_in', 'code', 'tests', 'tasks', 'inferred'];
  return [header, ...lines].map((cells) => `${cells.map(csvCell).join(',')}\r\n`).join('');
}
