// The work that reads a repository's files. Its input and output are plain values, and it holds no token,
// so the App can run it in another process.
import type { DefaultConfig } from '../config/config-file.js';
import type { Repository } from '../git/repository.js';
import type { People } from '../model/pull-request.js';
import type { Reviewed } from '../review/review.js';
import type { Artifacts, ArtifactWish } from './artifacts.js';
import type { reviewGroup, reviewPull } from './review.js';
import type { branchChange, movedFrom, plans } from './specs.js';

export interface MirrorSetup {
  /** The mirror. */
  dir: string;
  workTree?: string;
  cacheDir: string;
  webUrl: string;
  defaultConfig?: DefaultConfig;
  /** The Action's test results, as paths and globs from `dir`. Without this, they come from artifacts. */
  junit?: { patterns: string[]; dir: string };
}

/** What a task may ask of the side that can reach GitHub. */
export interface Host extends People {
  fetchBlobs(dir: string, ids: string[]): Promise<void>;
  hub(name: string): Promise<{ dir: string; commit: string; quotable: boolean }>;
  artifacts(wish: ArtifactWish): Promise<Artifacts>;
  /** Told of each review. Only a host in the same process can be. */
  onReview?: (reviewed: Reviewed, repository: Repository) => void;
}

export interface Tasks {
  review: typeof reviewPull;
  reviewGroup: typeof reviewGroup;
  branchChange: typeof branchChange;
  movedFrom: typeof movedFrom;
  plans: typeof plans;
}

export type TaskName = keyof Tasks;
export type TaskInput<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;

export type Analyst = <Name extends TaskName>(
  task: Name,
  input: TaskInput<Name>,
  setup: MirrorSetup,
  host: Host,
) => Promise<TaskOutput<Name>>;
