import * as z from 'zod';
import { workOf, workSchema } from '../github/events/work.js';
import { pullSchema, repoSchema, shaSchema } from '../github/client/schemas.js';

const ownWorkSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('issues'),
    spec: z.string(),
    origin: z.union([z.object({ number: z.number() }), z.object({ commit: shaSchema })]),
  }),
  /** `since` is when the App was given the repository. */
  z.object({ kind: z.literal('sweep'), since: z.string() }),
]);

const envelope = z.object({ installation: z.number().int(), delivery: z.string() });

export const jobSchema = z.union([
  envelope.extend({ repo: repoSchema, pull: pullSchema.optional(), work: z.union([workSchema, ownWorkSchema]) }),
  /** Sweeps repositories that we were given, or removes the cached code of those taken away. The default is all. */
  envelope.extend({
    work: z.object({ kind: z.enum(['welcome', 'forget']), repos: z.array(z.number().int()).optional() }),
  }),
]);

export type Job = z.infer<typeof jobSchema>;
export type RepoJob = Extract<Job, { repo: unknown }>;

/** Jobs with one key never run at once, and those that wait are folded into one. */
export function keyOf(job: Job): string {
  const { work } = job;
  const subject = work.kind === 'issues' ? [work.kind, work.spec] : Object.values(work);
  return JSON.stringify([job.installation, 'repo' in job ? job.repo.id : null, ...subject]);
}

/** Each lane has its own workers, so that an hour of opening issues never holds up a review. */
export const LANES = ['reviews', 'upkeep', 'issues'] as const;
export type Lane = (typeof LANES)[number];

export function laneOf({ work: { kind } }: Job): Lane {
  if (kind === 'issues') return 'issues';
  return ['push', 'merged', 'sweep', 'welcome', 'forget'].includes(kind) ? 'upkeep' : 'reviews';
}

const withId = z.object({ id: z.number().int() });
const payloadSchema = z.object({
  action: z.string().optional(),
  installation: withId.optional(),
  repository: z.unknown().optional(),
  pull_request: pullSchema.optional().catch(undefined),
  repositories_added: z.array(withId).default([]),
  repositories_removed: z.array(withId).default([]),
});

export function jobsOf(event: string, payload: unknown, delivery: string): Job[] {
  const { action, installation: source, repository, pull_request: pull, ...changes } = payloadSchema.parse(payload);
  if (!source) return [];
  const from = { installation: source.id, delivery };
  const upkeep = (kind: 'welcome' | 'forget', repos?: { id: number }[]): Job[] =>
    repos?.length === 0 ? [] : [{ ...from, work: { kind, repos: repos?.map(({ id }) => id) } }];
  if (event === 'installation' && action === 'created') return upkeep('welcome');
  if (event === 'installation' && action === 'deleted') return upkeep('forget');
  if (event === 'installation_repositories') {
    return [...upkeep('welcome', changes.repositories_added), ...upkeep('forget', changes.repositories_removed)];
  }
  if (event === 'repository' && action === 'deleted') return upkeep('forget', [withId.parse(repository)]);
  return workOf(event, payload).map((work) => ({ ...from, repo: repoSchema.parse(repository), pull, work }));
}
