/** One issue to open. The first six fields and `wave` are the output of `intent issues --dry-run`. */
export interface PlannedIssue {
  /** The id of the spec, task, criterion or group. */
  key: string;
  title: string;
  /** Markdown in which spec text can neither mention people nor refer to issues. */
  body: string;
  labels: string[];
  parent: string | null;
  blocked_by: string[];
  wave: number;
  /** Those of `blocked_by` that it waits for only because they end the phase before its own. */
  phase_blockers?: string[];
  /** A digest of the task's own text, which finds its issue again when the key is only a position. */
  fingerprint: string;
  positional: boolean;
  /** What an issue with no `wording` in its marker holds, as long as the spec says the same. */
  quotes?: string[];
}

export type IssuesPer = 'task' | 'group';

export interface PlanTotals {
  /** With the parent, which is opened only with a child. */
  issues: number;
  waves: number;
  /** Ticked tasks, and requirements whose code and tests are there. */
  done: number;
  built: number;
}

export type TaskIdentity = Pick<PlannedIssue, 'key' | 'fingerprint' | 'positional'>;

export interface IssuePlan {
  spec: string;
  per: IssuesPer;
  totals: PlanTotals;
  /** The parent first, then the children in the order of their waves. */
  issues: PlannedIssue[];
  /** The tasks that are ticked. Their issues are closed. */
  finished: TaskIdentity[];
  /** The requirements whose code and tests are there. They get no issue, and one that they have stays as it is. */
  built: TaskIdentity[];
  /** Which children serve each requirement, for the parent's table. */
  requirements: { label: string; text: string; served_by: string[] }[];
  /** The plan under the other `per`, for a spec whose issues were opened that way. */
  otherShape?: IssuePlan;
}

export interface WorkLeft {
  spec: string;
  issues: number;
  /** Why it has no plan. */
  problem?: string;
}
