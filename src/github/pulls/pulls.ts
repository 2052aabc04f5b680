import * as z from 'zod';
import { memoOf, type CheckRuns } from './check-runs.js';
import { nothingOn } from '../client/errors.js';
import { pullSchema, type Pull } from '../client/schemas.js';
import type { Session } from '../client/session.js';

const RECENT_PULLS = 100;

export const findPull = ({ api }: Session, number: number): Promise<Pull | undefined> =>
  api.find(pullSchema, `/pulls/${number}`);

export async function listOpenPulls({ api }: Session): Promise<Pull[]> {
  return (await api.list(pullSchema, '/pulls', { state: 'open' }).catch(nothingOn(404))) ?? [];
}

export const isMerged = (pull: Pull): boolean => pull.merged === true || pull.merged_at !== '';

/** A fork that was deleted is `null`. */
export const isFromFork = ({ repo }: Session, { head }: Pull): boolean =>
  head.repo === null || (head.repo?.id ?? repo.id) !== repo.id;

/** The pull request whose merge brought this commit. */
export async function findMergedPull({ api }: Session, commit: string): Promise<Pull | undefined> {
  const pulls = await api.get(z.array(pullSchema), `/commits/${commit}/pulls`).catch(nothingOn(403, 404, 422));
  return pulls?.find(isMerged);
}

/**
 * The open pull requests whose head is this commit, lowest number first. One that we have not met has just changed,
 * and is on the first page; the others are named in our runs. So the cost does not grow with the repository.
 */
export async function openPullsOn(session: Session, runs: CheckRuns, known?: Pull): Promise<Pull[]> {
  const query = { state: 'open', sort: 'updated', direction: 'desc', per_page: RECENT_PULLS };
  const recent = (await session.api.find(z.array(pullSchema), '/pulls', query)) ?? [];
  const pulls = new Map([...recent, ...(known ? [known] : [])].map((pull) => [pull.number, pull]));
  for (const number of new Set(runs.ours.flatMap((run) => memoOf(run).pulls))) {
    const pull = pulls.get(number) ?? (await findPull(session, number));
    if (pull) pulls.set(number, pull);
  }
  const onCommit = [...pulls.values()].filter((pull) => pull.state === 'open' && pull.head.sha === runs.sha);
  return onCommit.sort((a, b) => a.number - b.number);
}

/** An entry of a merge queue: the target branch with one pull request, and those ahead of it, merged in. */
export interface MergeGroup {
  sha: string;
  target: string;
  pull?: number;
}

export function mergeGroupOf(ref: string, sha: string): MergeGroup | undefined {
  const [, target, number] = /^(?:refs\/heads\/)?gh-readonly-queue\/(.+)\/pr-(\d+)-\w+$/.exec(ref) ?? [];
  return target ? { sha, target, pull: Number(number) } : undefined;
}

export async function listMergeGroups({ api }: Session): Promise<MergeGroup[]> {
  const schema = z.object({ ref: z.string(), object: z.object({ sha: z.string() }) });
  // This list has no pages. An empty repository answers 409.
  const refs = await api.get(z.array(schema), '/git/matching-refs/heads/gh-readonly-queue').catch(nothingOn(404, 409));
  return (refs ?? []).flatMap(({ ref, object }) => mergeGroupOf(ref, object.sha) ?? []);
}
