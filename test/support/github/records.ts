// What the stand-in stores. The names are GitHub's, and the few that are not serve the tests.
interface User {
  login: string;
  type: string;
}

export interface Pull {
  number: number;
  state: string;
  draft: boolean;
  title: string;
  body: string;
  user: User;
  labels: { name: string }[];
  updated_at: string;
  merged_at: string | null;
  head: { ref: string; sha: string; repo: { id: number } };
  base: { ref: string; sha: string };
  stack?: { base: { ref: string } };
}

export interface Review {
  id: number;
  pull: number;
  user: User;
  state: string;
  commit_id: string | null;
}

export interface Comment {
  id: number;
  node_id: string;
  number: number;
  body: string;
  user: User;
  lastEditedAt?: string;
  created_at: string;
  updated_at: string;
}

export interface Issue {
  id: number;
  number: number;
  title: string;
  body: string;
  state: string;
  state_reason?: string;
  user: User;
  labels: string[];
  assignees: User[];
  parent?: number;
  blockedBy: number[];
}

export interface CheckRun {
  id: number;
  name: string;
  head_sha: string;
  status: string;
  conclusion?: string;
  external_id?: string;
  started_at: string;
  completed_at?: string;
  app: { id: number; slug: string };
  output: {
    title: string;
    summary: string;
    annotations: { path: string; start_line: number; annotation_level: string; title: string; message: string }[];
  };
}

export interface WorkflowRun {
  id: number;
  workflow_id: number;
  event: string;
  head_sha: string;
  status: string;
  conclusion: string | null;
  created_at: string;
  run_started_at: string;
  /** The name of its one job. */
  job: string;
  path?: string;
}

export interface Artifact {
  id: number;
  runId: number;
  name: string;
  bytes: Buffer;
  expired?: boolean;
}

/** A rule of a ruleset. */
export interface BranchRule {
  type: string;
  parameters?: object;
}

export const commentJson = ({ number: _, lastEditedAt: __, ...comment }: Comment) => comment;
export const reviewJson = ({ pull: _, ...review }: Review) => review;

export interface ClassicProtection {
  checks?: { context: string; app_id: number | null }[];
  ownersReview?: boolean;
}
export const runJson = ({ output: { annotations, ...output }, ...run }: CheckRun) => ({
  ...run,
  output: { ...output, annotations_count: annotations.length },
});
