export type Permission = 'admin' | 'write' | 'read' | 'none';

/** Questions about people, answered by the host. The review asks only what it needs. */
export interface People {
  permission(login: string): Promise<Permission>;
  /** `team` is `org/slug`. Undefined when the team does not exist or cannot be read. */
  isTeamMember(team: string, login: string): Promise<boolean | undefined>;
}

/** A person whose latest verdict on the pull request is an approval. */
export interface Approval {
  reviewer: string;
  /** The commit that was reviewed. An approval is void when this is missing from the repository. */
  commit: string | undefined;
}

/** An unedited `/intent waive` comment. The review decides whether its author has the right. */
export interface WaiverRequest {
  /** The comment's id. */
  id: string;
  author: string;
  fingerprint: string;
  reason: string;
}

/** The newest check run or commit status of one name on the head commit. */
export interface CiCheck {
  name: string;
  state: 'success' | 'failure' | 'pending';
}

/** What is known of a pull request beyond its commits. The command line knows only the first three. */
export interface PullRequestFacts {
  title: string;
  body: string;
  branch: string;
  author?: string;
  people?: People;
  /** Missing where reviews are not known, which differs from there being none. */
  approvals?: Approval[];
  waivers?: WaiverRequest[];
  /** `waitedMinutes` counts from when the head was first reviewed. */
  ci?: { checks: CiCheck[]; waitedMinutes: number };
}
