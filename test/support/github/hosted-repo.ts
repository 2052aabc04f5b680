import { TestRepo, type Files } from '../repo.js';
import { ACTIONS_APP_ID, timestamp, user } from './http.js';
import type {
  Artifact,
  BranchRule,
  CheckRun,
  ClassicProtection,
  Comment,
  Issue,
  Pull,
  Review,
  WorkflowRun,
} from './records.js';
import { commentJson, reviewJson, runJson } from './records.js';
import type { StandIn } from './stand-in.js';

export interface PullOptions {
  title?: string;
  body?: string;
  author?: string;
  base?: string;
  draft?: boolean;
  /** The trunk of its stack. */
  trunk?: string;
  /** Its branch is not in this repository. */
  fork?: boolean;
  /** An existing commit to be its head. */
  head?: string;
}

/** A repository on the stand-in, and what people do in it. Each action sends the webhook that GitHub would. */
export class HostedRepo {
  readonly id: number;
  readonly work: TestRepo;
  readonly roles: Record<string, string> = {
    admin: 'admin',
    maintainer: 'maintain',
    author: 'write',
    triager: 'triage',
  };
  readonly rulesets = new Map<string, BranchRule[]>();
  readonly classicProtection = new Map<string, ClassicProtection>();
  readonly pulls: Pull[] = [];
  readonly issues: Issue[] = [];
  readonly reviews: Review[] = [];
  readonly checkRuns: CheckRun[] = [];
  readonly statuses = new Map<string, { sha: string; context: string; state: string }>();
  readonly events: { number: number; event: string; [field: string]: unknown }[] = [];
  readonly workflowRuns: WorkflowRun[] = [];
  readonly artifacts: Artifact[] = [];
  readonly labels = new Set<string>();
  readonly queueRefs = new Map<string, string>();
  readonly mergeCommits = new Map<number, string>();
  comments: Comment[] = [];
  oldName?: string;
  isPrivate = true;
  isInstalled = true;
  hasIssues = true;
  /** Whose workflows may use it as an Action, while it is private. */
  actionAccess = 'none';
  /** GitHub can date a new comment's `updated_at` after its `created_at`. */
  commentLagMs = 0;
  private lastNumber = 0;
  private pushedAt = timestamp();

  constructor(
    readonly github: StandIn,
    public fullName: string,
    files: Files,
  ) {
    this.id = github.nextId();
    this.work = new TestRepo(files);
  }

  get owner(): string {
    return this.fullName.split('/')[0]!;
  }

  get json() {
    const { id, fullName, isPrivate, owner } = this;
    const home = `${this.github.url}/${fullName}`;
    const names = { full_name: fullName, name: fullName.split('/')[1], owner: user(owner) };
    return {
      id,
      ...names,
      private: isPrivate,
      html_url: home,
      clone_url: `${home}.git`,
      default_branch: 'main',
      has_issues: this.hasIssues,
      pushed_at: this.pushedAt,
    };
  }

  emit(event: string, payload: object): void {
    const installation = { id: this.github.installations.get(this.owner)?.id };
    this.github.emit(event, { ...payload, repository: this.json, installation });
  }

  /** Adds a rule to a ruleset on the branch. */
  addRule(branch: string, type: string, parameters?: object): void {
    this.rulesets.set(branch, [...(this.rulesets.get(branch) ?? []), { type, parameters }]);
  }

  /** Commits on a branch, which starts from main if it is new. */
  push(files: Files, branch = 'main'): string {
    const before = this.work.git('branch', '--list', branch) ? this.work.git('rev-parse', branch) : '0'.repeat(40);
    return this.moveBranch(branch, before, this.commitOn(/^0+$/.test(before) ? 'main' : before, files));
  }

  openPull(files: Files, options: PullOptions = {}): Pull {
    const { title = 'A change', body = '', author = 'author', base = 'main', draft = false, trunk } = options;
    const number = ++this.lastNumber;
    const pull: Pull = {
      ...{ number, title, body, draft, state: 'open', user: user(author), labels: [], updated_at: '', merged_at: null },
      head: {
        ref: `topic-${number}`,
        sha: options.head ?? this.commitOn(base, files),
        repo: { id: options.fork ? 1 : this.id },
      },
      base: { ref: base, sha: this.work.git('rev-parse', base) },
      ...(trunk && { stack: { base: { ref: trunk } } }),
    };
    this.pulls.push(pull);
    if (!options.fork) this.work.git('update-ref', `refs/heads/${pull.head.ref}`, pull.head.sha);
    this.work.git('update-ref', `refs/pull/${number}/head`, pull.head.sha);
    return this.changePull(pull, 'opened');
  }

  /** With `onto` it is a force-push. */
  pushTo(pull: Pull, files: Files, onto = pull.head.sha): Pull {
    const before = pull.head.sha;
    pull.head = { ...pull.head, sha: this.commitOn(onto, files) };
    this.work.git('update-ref', `refs/pull/${pull.number}/head`, pull.head.sha);
    return this.changePull(pull, 'synchronize', {}, { before, after: pull.head.sha });
  }

  changePull(pull: Pull, action: string, fields: Partial<Pull> = {}, more: object = {}): Pull {
    Object.assign(pull, fields, { updated_at: timestamp() });
    this.emit('pull_request', { action, number: pull.number, pull_request: pull, ...more });
    return pull;
  }

  label(pull: Pull, name: string, by: string): void {
    this.events.push({ number: pull.number, event: 'labeled', actor: user(by), label: { name } });
    this.changePull(pull, 'labeled', { labels: [...pull.labels, { name }] });
  }

  merge(pull: Pull): string {
    const before = this.work.git('rev-parse', pull.base.ref);
    const commit = this.moveBranch(pull.base.ref, before, this.mergeCommit(before, pull));
    this.mergeCommits.set(pull.number, commit);
    this.events.push({ number: pull.number, event: 'merged', actor: user('maintainer'), commit_id: commit });
    this.changePull(pull, 'closed', { state: 'closed', merged_at: timestamp() });
    return commit;
  }

  /** Puts a pull request in the merge queue, behind the entry `parent`. Returns the entry's commit. */
  enqueue(pull: Pull, parent = this.work.git('rev-parse', pull.base.ref)): string {
    const sha = this.mergeCommit(parent, pull);
    const ref = `refs/heads/gh-readonly-queue/${pull.base.ref}/pr-${pull.number}-${parent}`;
    this.work.git('update-ref', ref, sha);
    this.queueRefs.set(ref, sha);
    const group = { head_sha: sha, head_ref: ref, base_sha: parent, base_ref: `refs/heads/${pull.base.ref}` };
    this.emit('merge_group', { action: 'checks_requested', merge_group: group });
    return sha;
  }

  review(pull: Pull, login: string, state = 'APPROVED'): Review {
    const review = { id: this.github.nextId(), pull: pull.number, user: user(login), state, commit_id: pull.head.sha };
    this.reviews.push(review);
    return this.changeReview(review, 'submitted', state);
  }

  changeReview(review: Review, action: string, state: string): Review {
    review.state = state;
    const pull = this.pulls.find(({ number }) => number === review.pull)!;
    pull.updated_at = timestamp();
    this.emit('pull_request_review', {
      action,
      review: { ...reviewJson(review), state: state.toLowerCase() },
      pull_request: pull,
    });
    return review;
  }

  comment(number: number, login: string, body: string): Comment {
    const [id, now] = [this.github.nextId(), timestamp()];
    const issueUrl = `${this.github.apiUrl}/repos/${this.fullName}/issues/${number}`;
    const times = { created_at: now, updated_at: timestamp(Date.parse(now) + this.commentLagMs) };
    const comment = { id, node_id: `IC_${id}`, number, body, user: user(login), ...times, issue_url: issueUrl };
    this.comments.push(comment);
    return this.commentEvent('created', comment);
  }

  editComment(comment: Comment, body: string): Comment {
    const changes = { body: { from: comment.body } };
    Object.assign(comment, {
      body,
      lastEditedAt: timestamp(),
      updated_at: timestamp(Math.max(Date.now(), Date.parse(comment.created_at) + 1000)),
    });
    return this.commentEvent('edited', comment, changes);
  }

  deleteComment(comment: Comment): void {
    this.comments = this.comments.filter((each) => each !== comment);
    this.commentEvent('deleted', comment);
  }

  openIssue(login: string, fields: Partial<Issue>): Issue {
    const defaults = { title: 'An issue', body: '', state: 'open', labels: [], assignees: [], blockedBy: [] };
    const issue = { ...defaults, id: this.github.nextId(), number: ++this.lastNumber, user: user(login), ...fields };
    this.issues.push(issue);
    return issue;
  }

  newRun(appId: number, slug: string): CheckRun {
    const blank = { name: '', head_sha: '', status: 'queued', output: { title: '', summary: '', annotations: [] } };
    return { ...blank, id: this.github.nextId(), app: { id: appId, slug }, started_at: timestamp() };
  }

  /** Other CI finishes a check run. */
  finishCi(sha: string, name: string, conclusion: string): void {
    const result = { name, head_sha: sha, status: 'completed', conclusion, completed_at: timestamp() };
    const run = { ...this.newRun(ACTIONS_APP_ID, 'github-actions'), ...result };
    this.checkRuns.push(run);
    this.emit('check_run', { action: 'completed', check_run: runJson(run) });
  }

  setStatus(sha: string, context: string, state: string): void {
    this.statuses.set(`${sha} ${context}`, { sha, context, state });
    this.emit('status', { sha, context, state });
  }

  /** The last result of each event's job of that name. GitHub keeps them all, and any failure among them blocks. */
  jobResults(pull: Pull, name = 'Intent'): Record<string, string | null> {
    const runs = this.workflowRuns.filter((run) => run.head_sha === pull.head.sha && run.job === name);
    return Object.fromEntries(runs.map(({ event, conclusion }) => [event, conclusion]));
  }

  commentsOn = (number: number): Comment[] => this.comments.filter((comment) => comment.number === number);
  issue = (number: number): Issue => this.issues.find((issue) => issue.number === number)!;

  /** The run that decides: the newest of its name on the commit. */
  check(on: Pull | string, name = 'Intent'): CheckRun | undefined {
    const sha = typeof on === 'string' ? on : on.head.sha;
    return this.checkRuns.findLast((run) => run.head_sha === sha && run.name === name);
  }

  /** The conclusion of a check, or its status while it has none. */
  verdict(on: Pull | string, name?: string): string | undefined {
    const run = this.check(on, name);
    return run?.conclusion ?? run?.status;
  }

  mergeCommit(parent: string, pull: Pull): string {
    this.work.git('switch', '--quiet', '--detach', parent);
    this.work.git('merge', '--quiet', '--no-ff', '--message', `Merge pull request ${pull.number}`, pull.head.sha);
    return this.work.git('rev-parse', 'HEAD');
  }

  private commitOn(parent: string, files: Files): string {
    this.work.git('switch', '--quiet', '--detach', parent);
    // A commit of the same files in the same second would be the same commit.
    return this.work.commit(files, `Edit ${this.github.nextId()}`);
  }

  private moveBranch(branch: string, before: string, after: string): string {
    this.work.git('update-ref', `refs/heads/${branch}`, after);
    // Tests push within one second, and each push must show.
    this.pushedAt = timestamp(Math.max(Date.now(), Date.parse(this.pushedAt) + 1000));
    this.emit('push', { ref: `refs/heads/${branch}`, before, after });
    return after;
  }

  private commentEvent(action: string, comment: Comment, changes?: object): Comment {
    const pull = this.pulls.find(({ number }) => number === comment.number);
    if (pull) pull.updated_at = timestamp();
    this.emit('issue_comment', {
      action,
      comment: commentJson(comment),
      changes,
      issue: { number: comment.number, pull_request: pull && {} },
    });
    return comment;
  }
}
