/** One issue to open. The first six fields and `wave` are the output of `intent issues --dry-run`. */
export interface PlannedIssue {
  /** The id of the spec, task or criterion. */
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
}

export interface IssuePlan {
  spec: string;
  /** The parent first, then the children in the order of their waves. */
  issues: PlannedIssue[];
  /** The tasks that are ticked. Their issues are closed. */
  finished: Pick<PlannedIssue, 'key' | 'fingerprint' | 'positional'>[];
  /** Which children serve each requirement, for the parent's table. */
  requirements: { label: string; text: string; served_by: string[] }[];
}
