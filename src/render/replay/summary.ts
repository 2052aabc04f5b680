// What a replay comes to, in words that the terminal and the page share.
import { groupBy, unique } from '../../model/collections.js';
import { CONFIG_PATH } from '../../model/config.js';
import type { Replay, Replayed } from '../../model/replay.js';
import type { Finding, Report } from '../../model/report.js';
import { listed, plural } from '../../model/words.js';
import { hasSomethingToSay } from '../comment.js';
import { noSpecLines } from '../no-spec.js';
import { rowsOf } from '../touched/rows.js';
import { sortOut } from '../verdict-words.js';

export type Outcome = 'blocked' | 'waiting' | 'warned' | 'passed' | 'error';

export interface RuleTotal {
  /** A rule's name, or a gate's id. */
  name: string;
  isGate: boolean;
  blocks: boolean;
  findings: number;
  changes: number;
  /** The newest, and the change that has it. */
  example: { finding: Finding; head: string };
}

function alarmsOf(report: Report | undefined): Finding[] {
  if (!report) return [];
  const { blocking, warnings } = sortOut(report);
  return [...blocking, ...warnings];
}

const sourceOf = ({ gate, rule }: Finding): string => gate ?? rule;

/** A trial run passes everything, so this goes by the findings. */
export function outcomeOf({ report }: Replayed): Outcome {
  if (!report) return 'error';
  const { blocking, waiting, warnings } = sortOut(report);
  if (blocking.length > 0) return 'blocked';
  if (waiting.length > 0) return 'waiting';
  return warnings.length > 0 ? 'warned' : 'passed';
}

/** The gist of one review. Empty when there is nothing to say. */
export function remarkOf({ report, error }: Replayed): string {
  if (!report) return error;
  const sources = unique([...alarmsOf(report).map(sourceOf), ...sortOut(report).waiting.map(({ id }) => id)]);
  if (sources.length > 0) return listed(sources);
  const { sure, unsure } = rowsOf(report);
  if (sure.length > 0) return `touches ${plural(sure.length, 'requirement')}`;
  if (report.changes.length + report.progress.length > 0) return 'edits specs';
  return unsure.length > 0 ? `may touch ${plural(unsure.length, 'requirement')}` : '';
}

/** Those that block come first, and then the loudest. */
export function totalsByRule({ changes }: Replay): RuleTotal[] {
  const alarms = changes.flatMap(({ head, report }) => alarmsOf(report).map((finding) => ({ finding, head })));
  const totals = [...groupBy(alarms, ({ finding }) => sourceOf(finding))].map(([name, found]) => ({
    name,
    isGate: found[0]!.finding.gate !== undefined,
    blocks: found.some(({ finding }) => finding.level === 'block'),
    findings: found.length,
    changes: new Set(found.map(({ head }) => head)).size,
    example: found[0]!,
  }));
  return totals.sort((a, b) => Number(b.blocks) - Number(a.blocks) || b.changes - a.changes);
}

export const totalWords = ({ blocks, findings, changes }: RuleTotal): string =>
  `${blocks ? 'blocks' : 'warns on'} ${plural(changes, 'change')}, with ${plural(findings, 'finding')}`;

/** A rule is quieted in the config, and a gate in its own file. */
export function quieting({ changes }: Replay, totals: RuleTotal[]): { file: string; lines: string[] }[] {
  const rules = totals.filter(({ isGate }) => !isGate).map(({ name }) => `  ${name}: off`);
  const gates = changes.flatMap(({ report }) => report?.gates ?? []);
  const gateFiles = totals.flatMap(({ name }) => gates.find(({ id }) => id === name)?.path ?? []);
  return [
    ...(rules.length > 0 ? [{ file: CONFIG_PATH, lines: ['rules:', ...rules] }] : []),
    ...gateFiles.map((file) => ({ file, lines: ['status: disabled'] })),
  ];
}

export function closingLines({ branch, changes, notes }: Replay): string[] {
  if (changes.length === 0) return [`Nothing has been merged into ${branch} here.`, ...notes];
  const counts = groupBy(changes, outcomeOf);
  const count = (outcome: Outcome, words: string): string[] =>
    counts.has(outcome) ? [`${counts.get(outcome)!.length} ${words}`] : [];
  const parts = [
    ...count('passed', 'passed'),
    ...count('warned', 'passed with warnings'),
    ...count('waiting', 'would wait for a gate'),
    ...count('blocked', 'would be blocked'),
    ...count('error', 'could not be judged'),
  ];
  const comments = changes.filter(({ report }) => report && hasSomethingToSay(report)).length;
  return [
    `Of the last ${plural(changes.length, 'change')} on ${branch}, ${listed(parts, 5)}. ${comments} would get a comment.`,
    ...noSpecLines({ no_spec: changes[0]!.report?.no_spec }),
    ...notes,
  ];
}
