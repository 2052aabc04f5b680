import type { Level } from '../model/finding.js';
import type { Finding, Report, Verdict } from '../model/report.js';
import { verdictOf } from '../model/verdict.js';
import { checkedLine } from './checked.js';
import { fitted, hasSomethingToSay, renderComment, titleOf, type CommentOptions } from './comment.js';
import { gateSection } from './comment/consequences.js';
import { findingSections } from './comment/findings.js';
import { forLog, oneLine } from './escape.js';
import { headline } from './verdict-words.js';

/** The first is the one to require. The names never vary. */
export const CHECK_NAMES = ['Intent', 'Intent / graph', 'Intent / drift', 'Intent / gates'] as const;

export interface Annotation {
  path: string;
  line: number;
  level: Level;
  title: string;
  message: string;
}

export interface CheckContent {
  name: (typeof CHECK_NAMES)[number];
  verdict: Verdict;
  title: string;
  summary: string;
  annotations: Annotation[];
}

function annotationOf(
  { path, line, level, rule, gate, message, fix, excerpt }: Finding,
  mode: Report['mode'],
): Annotation {
  return {
    path,
    line: Math.max(1, line),
    level: mode === 'report' && level === 'block' ? 'warn' : level,
    title: oneLine(gate ? `${gate}: ${rule}` : rule),
    message: forLog([message, `Fix: ${fix}`, excerpt].filter(Boolean).join('\n')),
  };
}

function detailCheck(report: Report, group: Finding['group'], options: CommentOptions): CheckContent {
  const findings = report.findings.filter((finding) => finding.group === group);
  const part = { ...report, findings, gates: group === 'gates' ? report.gates : [] };
  return {
    name: `Intent / ${group}`,
    verdict: report.mode === 'report' ? 'pass' : verdictOf(part),
    title: headline(part),
    summary: fitted(part, options, titleOf(part), (layout) => [
      ...findingSections(part, layout),
      gateSection(part, layout),
    ]),
    annotations: findings
      .filter(({ introduced, waived }) => introduced && !waived)
      .map((finding) => annotationOf(finding, report.mode)),
  };
}

export function renderChecks(report: Report, options: CommentOptions = {}): CheckContent[] {
  return [
    {
      name: 'Intent',
      verdict: report.verdict,
      // With no comment, this is all that the pull request's page shows.
      title:
        hasSomethingToSay(report) || report.no_spec ? headline(report) : `${headline(report)}. ${checkedLine(report)}`,
      summary: renderComment(report, options),
      annotations: [],
    },
    ...(['graph', 'drift', 'gates'] as const).map((group) => detailCheck(report, group, options)),
  ];
}
