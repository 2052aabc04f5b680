import { groupBy } from '../../model/collections.js';
import type { IssuePlan, PlannedIssue, PlanTotals, WorkLeft } from '../../model/issue-plan.js';
import { listed, plural } from '../../model/words.js';
import { oneLine } from '../escape.js';
import { localName } from './bodies.js';

const MANY_ISSUES = 15;

function totalsLines({ issues, waves, done, built }: PlanTotals, asGroups: PlanTotals | undefined): string[] {
  const leftOut = [
    ...(done > 0 ? [`${done} that ${done === 1 ? 'is' : 'are'} ticked`] : []),
    ...(built > 0 ? [`${plural(built, 'requirement')} whose code is there, with the tests that are asked for`] : []),
  ];
  const hasFewerGroups = issues > MANY_ISSUES && asGroups && asGroups.issues <= issues / 2;
  return [
    issues === 0
      ? 'No issues: nothing is left to do.'
      : `${plural(issues, 'issue')}: a parent, and ${issues - 1} in ${plural(waves, 'wave')}.`,
    ...(leftOut.length > 0 ? [`Left out: ${listed(leftOut)}.`] : []),
    ...(hasFewerGroups ? [`With \`issues: { per: group }\` in the config, it would be ${asGroups.issues}.`] : []),
  ];
}

function issueLine({ title, blocked_by: keys, phase_blockers: byPhase = [] }: PlannedIssue): string {
  const named = keys.filter((key) => !byPhase.includes(key)).map(localName);
  return `  ${oneLine(named.length > 0 ? `${title} (after ${listed(named, 5)})` : title)}`;
}

export function renderPlanText({ issues: [parent, ...children], requirements, totals, otherShape }: IssuePlan): string {
  const opening = totalsLines(totals, otherShape?.per === 'group' ? otherShape.totals : undefined);
  if (children.length === 0) return opening.join('\n');
  const waves = [...groupBy(children, ({ wave }) => wave)].flatMap(([wave, issues]) => [
    `Wave ${wave}`,
    ...issues.map(issueLine),
  ]);
  const unserved = requirements.filter(({ served_by: keys }) => keys.length === 0).map(({ label }) => label);
  const closing = unserved.length > 0 ? ['', oneLine(`No task cites ${listed(unserved, 10)}.`)] : [];
  return [...opening, '', oneLine(parent!.title), ...waves, ...closing].join('\n');
}

export function renderWorkLeft(specs: WorkLeft[]): string {
  if (specs.length === 0) return 'No spec has open tasks. Name one to plan an issue for each of its requirements.';
  const lines = specs.map(
    ({ spec, issues, problem }) => `  ${oneLine(`${spec}: ${problem ?? plural(issues, 'issue')}`)}`,
  );
  return [`Work is left in ${plural(specs.length, 'spec')}. Name one to see its issues.`, ...lines].join('\n');
}
