import { unique } from '../model/collections.js';
import type { Report, Verdict } from '../model/report.js';
import type { WaiverRequest } from '../model/pull-request.js';
import { quoted } from '../model/finding.js';
import { CHECK_NAMES, type CheckContent } from '../render/checks.js';
import { renderFailure } from '../render/comment.js';
import { prose } from '../render/escape.js';

/** What can change a verdict while the pull request stays as it is: other CI, the target's specs, another try. */
export type Cause = 'ci' | 'specs' | 'retry';

/** The commits that a pull request was judged against: the tip of its target, and of the branch whose rules count. */
export interface Basis {
  pull: number;
  base: string;
  policy: string;
}

/** A review, ready to be published. */
export interface RenderedReview {
  verdict: Verdict;
  comment: string;
  worthSaying: boolean;
  checks: CheckContent[];
  answers: Report['refused_waivers'];
  causes: Cause[];
  waitsForCi: boolean;
  bases?: Basis[];
  /** Missing when the review could not run. */
  report?: Report;
  /** Why it could not. */
  failure?: { reason: string; error: unknown };
}

/** A review that could not run fails every check, unless an admin has waived it. */
export function failedReview(failure: { reason: string; error: unknown }, waiver?: WaiverRequest): RenderedReview {
  const verdict = waiver ? 'pass' : 'fail';
  const title = waiver ? 'The review could not run, and an admin waived it' : 'The review could not run';
  const comment = waiver
    ? [
        `### ${title}`,
        prose(failure.reason),
        prose(`Nothing was checked. Waived by ${quoted(waiver.author)}: ${waiver.reason}`),
      ].join('\n\n')
    : renderFailure(failure.reason);
  const checks = CHECK_NAMES.map((name): CheckContent => ({ name, verdict, title, summary: comment, annotations: [] }));
  return { verdict, comment, worthSaying: true, checks, answers: [], causes: ['specs'], waitsForCi: false, failure };
}

const RANK: Record<Verdict, number> = { pass: 0, pending: 1, fail: 2 };

const worst = <T extends { verdict: Verdict }>(items: T[]): T =>
  items.reduce((a, b) => (RANK[b.verdict] > RANK[a.verdict] ? b : a));

/** A result belongs to a commit, so pull requests with one head share it. Each check shows the worst of theirs. */
export function sharedReview(outcomes: Map<number, RenderedReview>): RenderedReview {
  const all = [...outcomes.values()];
  if (all.length === 1) return all[0]!;
  const noted = [...outcomes].map(([number, outcome]) => {
    const note = `${all.length} open pull requests have this commit as their head. This result is that of #${number}.\n\n`;
    const checks = outcome.checks.map((check) => ({ ...check, summary: note + check.summary }));
    return { ...outcome, comment: note + outcome.comment, checks };
  });
  return {
    ...worst(noted),
    checks: CHECK_NAMES.map((name) =>
      worst(noted.flatMap(({ checks }) => checks.filter((check) => check.name === name))),
    ),
    causes: unique(all.flatMap(({ causes }) => causes)),
    bases: all.flatMap(({ bases = [] }) => bases),
    waitsForCi: all.some(({ waitsForCi }) => waitsForCi),
  };
}
