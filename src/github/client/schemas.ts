// The fields of GitHub's objects that we use, the same in webhooks and in the API.
import * as z from 'zod';

export const shaSchema = z.string().regex(/^[0-9a-f]{40}$/);
const text = z
  .string()
  .nullish()
  .transform((value) => value ?? '');

/** A deleted account is `null` in some replies. */
export const userSchema = z
  .object({ login: z.string(), type: z.string().optional() })
  .nullish()
  .transform((user) => user ?? { login: 'ghost' });

const flag = z
  .boolean()
  .nullish()
  .transform((value) => value ?? false);

const labels = z
  .array(z.union([text, z.object({ name: text }).transform(({ name }) => name)]))
  .nullish()
  .transform((names) => names?.filter(Boolean) ?? []);

export const repoSchema = z.object({
  id: z.number().int(),
  full_name: z.string().regex(/^[\w.-]+\/[\w.-]+$/),
  clone_url: z.string(),
  html_url: z.string().default(''),
  default_branch: z.string().default('main'),
  private: z.boolean().default(true),
  archived: z.boolean().default(false),
  pushed_at: z.union([z.string(), z.number()]).nullish(),
});

export const pullSchema = z.object({
  number: z.number().int(),
  state: z.string().default('open'),
  draft: flag,
  title: text,
  body: text,
  user: userSchema,
  labels,
  updated_at: text,
  merged: z.boolean().nullish(),
  merged_at: text,
  merged_by: z.object({ login: z.string() }).nullish(),
  head: z.object({ sha: shaSchema, ref: z.string(), repo: z.object({ id: z.number().optional() }).nullish() }),
  base: z.object({ sha: text, ref: z.string() }),
  stack: z.object({ base: z.object({ ref: z.string() }) }).nullish(),
});

export const commentSchema = z.object({
  id: z.number(),
  node_id: text,
  body: text,
  user: userSchema,
  created_at: text,
  updated_at: text,
  issue_url: text,
});

export const checkRunSchema = z.object({
  id: z.number(),
  name: z.string(),
  head_sha: text,
  status: z.string(),
  conclusion: text,
  external_id: text,
  started_at: text,
  completed_at: text,
  app: z.object({ id: z.number(), slug: text }).nullish(),
  output: z.object({ annotations_count: z.number().default(0) }).nullish(),
});

export const issueSchema = z.object({
  id: z.number(),
  number: z.number().int(),
  state: z.string().default('open'),
  title: text,
  body: text,
  user: userSchema,
  labels,
  assignees: z.array(z.unknown()).nullish(),
  pull_request: z.unknown().optional(),
});

export type User = z.infer<typeof userSchema>;
export type Repo = z.infer<typeof repoSchema>;
export type Pull = z.infer<typeof pullSchema>;
export type Comment = z.infer<typeof commentSchema>;
export type CheckRun = z.infer<typeof checkRunSchema>;
export type Issue = z.infer<typeof issueSchema>;

export const ownerOf = (repo: Pick<Repo, 'full_name'>): string => repo.full_name.split('/')[0]!;
