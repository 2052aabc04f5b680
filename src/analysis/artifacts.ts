// Test results that come as workflow artifacts. They are unpacked here, where there is no token.
import { CHECK_WAIT_MINUTES } from '../gates/ci-check.js';
import { CannotJudge } from '../model/errors.js';
import { quoted } from '../model/finding.js';
import type { MissingResults, TestResults } from '../model/test-results.js';
import { unpacked } from '../trace/results/archive.js';
import { readJunit } from '../trace/results/junit.js';

export interface ArtifactWish {
  sha: string;
  /** A name or a glob. */
  artifact: string;
  /** The file of the one workflow to wait for. */
  workflow?: string;
}

export type Artifacts =
  { found: { name: string; base64: string }[]; missing?: undefined } | { found?: undefined; missing: MissingResults };

export async function resultsIn(
  { found, missing }: Artifacts,
  wish: ArtifactWish,
  waitedMinutes = 0,
): Promise<TestResults> {
  if (missing?.isFinal) return { missing };
  if (missing && waitedMinutes < CHECK_WAIT_MINUTES) return { missing: { ...missing, awaited: wish.artifact } };
  if (missing) {
    const reason = `CI gave no artifact ${quoted(wish.artifact)} in ${CHECK_WAIT_MINUTES} minutes`;
    const fix = 'Make sure that a workflow runs on this commit and uploads it. The review runs again when that ends.';
    return { missing: { reason, fix, isFinal: true } };
  }
  try {
    const archives = found.map(({ name, base64 }) => ({ name, bytes: Buffer.from(base64, 'base64') }));
    return { cases: await readJunit(await unpacked(archives)) };
  } catch (error) {
    // The other checks need no results, so they still give their verdicts.
    if (!(error instanceof CannotJudge)) throw error;
    const reason = error.message.replace(/^The/, 'the').replace(/\.$/, '');
    return { missing: { reason, fix: 'Correct what the workflow uploads, and run it again.', isFinal: true } };
  }
}
