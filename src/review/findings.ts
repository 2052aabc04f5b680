import { digest } from '../model/digest.js';
import { LEVELS, lowerOf, type Level, type Problem } from '../model/finding.js';
import type { Finding } from '../model/report.js';

export const keyOf = ({ key, node, path, message }: Problem): string => key ?? `${node ?? path} ${message}`;

/** Keeps one problem of each cause: a new one if there is any, and one in a changed file if there is any. */
export function onePerCause<T extends Problem>(problems: T[], isChanged: (path: string) => boolean = () => false): T[] {
  const worth = (problem: T): number => (problem.existing ? 0 : 2) + (isChanged(problem.path) ? 1 : 0);
  const best = new Map<string | T, T>();
  for (const problem of problems) {
    const rival = best.get(problem.cause ?? problem);
    if (!rival || worth(problem) > worth(rival)) best.set(problem.cause ?? problem, problem);
  }
  return [...best.values()];
}

/** Makes findings of the problems of one rule or gate. Equal ones are numbered, so that each has its own waiver. */
export function toFindings(
  problems: Problem[],
  source: Pick<Finding, 'rule' | 'group' | 'gate'> & { level: Level },
): Finding[] {
  const copies = new Map<string, number>();
  return problems.map((problem) => {
    const key = keyOf(problem);
    copies.set(key, (copies.get(key) ?? 0) + 1);
    const { message, fix, path, line, node, subject, excerpt } = problem;
    return {
      rule: source.rule,
      level: lowerOf(source.level, problem.atMost),
      introduced: !problem.existing,
      message,
      fix,
      path,
      line,
      node,
      subject,
      gate: source.gate,
      excerpt,
      group: source.group,
      fingerprint: digest([source.rule, source.gate, key, copies.get(key)]),
    };
  });
}

/** What blocks comes first. */
export function inReadingOrder(findings: Finding[]): Finding[] {
  const rank = (finding: Finding): number => (finding.introduced ? 0 : LEVELS.length) + LEVELS.indexOf(finding.level);
  return findings.toSorted(
    (a, b) => rank(a) - rank(b) || (a.path === b.path ? a.line - b.line : a.path < b.path ? -1 : 1),
  );
}
