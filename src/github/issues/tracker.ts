import * as z from 'zod';
import { uniqueBy } from '../../model/collections.js';
import type { IssuePlan } from '../../model/issue-plan.js';
import { nothingOn } from '../client/errors.js';
import { ACTIONS_LOGIN, isBot, sameLogin } from '../client/identity.js';
import { issueSchema, type Issue } from '../client/schemas.js';
import type { Session } from '../client/session.js';
import { sayOnce } from '../pulls/comments.js';
import { readBody, writeBody, type Body } from './marker.js';

export interface OurIssue extends Issue {
  ours: Body;
}

/** Another run is opening the same issues, and is ahead of this one. */
export class Overtaken extends Error {}

const LABEL_COLOURS: [RegExp, string][] = [
  [/\bP[01]$/, 'd93f0b'],
  [/obsolete$/, 'cccccc'],
  [/^/, 'c5def5'],
];

export const isSameTask = ({ ours: { marker: a } }: OurIssue, { ours: { marker: b } }: OurIssue): boolean =>
  a.spec === b.spec && a.key === b.key && a.fingerprint === b.fingerprint;

/** The issues that Intent Gate wrote in one repository. Every write waits its turn. */
export class Tracker {
  /** Oldest first. */
  issues: OurIssue[] = [];
  /** The last number that we know all about. */
  private newestNumber?: number;
  private labels?: Set<string>;

  private constructor(readonly session: Session) {}

  /**
   * Lists and never searches, because the search index lags behind writes. The plan's label finds the older issues of a
   * bot whose login we do not know, and the authors find those whose label was taken off.
   */
  static async read(session: Session, plan?: IssuePlan): Promise<Tracker> {
    const tracker = new Tracker(session);
    const found = await tracker.recent();
    const label = plan?.issues[0]?.labels[0];
    if (label) found.push(...(await tracker.listed({ labels: label })));
    const creators = new Set([session.identity.login, ACTIONS_LOGIN, ...found.map(({ user }) => user.login)]);
    for (const creator of creators) found.push(...(await tracker.listed({ creator })));
    tracker.issues = uniqueBy(found, ({ number }) => number).sort((a, b) => a.number - b.number);
    return tracker;
  }

  of(spec: string): OurIssue[] {
    return this.issues.filter(({ ours }) => ours.marker.spec === spec);
  }

  parentOf(spec: string): OurIssue | undefined {
    return this.of(spec).find(({ ours }) => ours.marker.key === spec);
  }

  async create(fields: { title: string; labels: string[]; parent_issue_id?: number }, ours: Body): Promise<OurIssue> {
    await this.ensureLabels(fields.labels);
    const expectedNumber = this.newestNumber! + 1;
    const isTwin = (issue: OurIssue) => isSameTask(issue, { ours } as OurIssue);
    const look = async () => (await this.recent()).findLast(isTwin);
    await this.session.pacer.turn();
    const body = { ...fields, body: writeBody(ours) };
    const created = {
      ...(await this.session.api.writeOnce<Issue>(issueSchema, ['POST', '/issues', body], look)),
      ours,
    };
    this.newestNumber = created.number;
    // A gap in the numbers means that someone else is writing too. Nothing locks out a second Action.
    const twin = created.number > expectedNumber ? await look() : undefined;
    if (twin && twin.number < created.number) {
      await this.retire(created, twin);
      throw new Overtaken();
    }
    this.issues.push(created);
    return created;
  }

  async edit(issue: OurIssue, fields: { title?: string; state?: string; state_reason?: string }, ours?: Body) {
    await this.write('PATCH', `/issues/${issue.number}`, { ...fields, ...(ours && { body: writeBody(ours) }) });
    Object.assign(issue, fields, ours && { ours });
  }

  /** Closes a second copy, and takes its marker so that it stands for nothing. */
  async retire(copy: OurIssue, original: OurIssue): Promise<void> {
    const body = `${copy.ours.before}Duplicate of #${original.number}${copy.ours.after}`;
    await this.write('PATCH', `/issues/${copy.number}`, { body, state: 'closed', state_reason: 'not_planned' });
    this.issues = this.issues.filter((issue) => issue !== copy);
  }

  async addLabels(issue: OurIssue, labels: string[]): Promise<void> {
    const present = new Set(issue.labels.map((label) => label.toLowerCase()));
    const missing = labels.filter((label) => !present.has(label.toLowerCase()));
    if (missing.length === 0) return;
    await this.ensureLabels(missing);
    await this.write('POST', `/issues/${issue.number}/labels`, { labels: missing });
  }

  async removeLabels(issue: OurIssue, labels: string[]): Promise<void> {
    for (const label of labels.filter((each) => issue.labels.includes(each))) {
      await this.remove(`/issues/${issue.number}/labels/${encodeURIComponent(label)}`);
    }
  }

  sayOnce(issue: OurIssue, topic: string, text: string): Promise<boolean> {
    return sayOnce(this.session, issue.number, topic, text, { kind: 'issue' });
  }

  async remove(path: string): Promise<void> {
    await this.session.pacer.turn();
    await this.session.api.remove(path);
  }

  async write(method: string, path: string, body: object): Promise<void> {
    await this.session.pacer.turn();
    await this.session.api.write(z.unknown(), method, path, body);
  }

  private async ensureLabels(names: string[]): Promise<void> {
    const list = () => this.session.api.list(z.object({ name: z.string() }), '/labels').catch(nothingOn(404));
    this.labels ??= new Set((await list())?.map(({ name }) => name.toLowerCase()));
    for (const name of names) {
      if (this.labels.has(name.toLowerCase())) continue;
      const color = LABEL_COLOURS.find(([pattern]) => pattern.test(name))![1];
      // It may exist by now. One that cannot be made here is made, in grey, with the issue.
      await this.write('POST', '/labels', { name, color }).catch(nothingOn(404, 422));
      this.labels.add(name.toLowerCase());
    }
  }

  private async listed(filter: Record<string, string>): Promise<OurIssue[]> {
    // GitHub refuses a creator that it does not know, as on a server without Actions.
    const issues = await this.session.api
      .list(issueSchema, '/issues', { state: 'all', ...filter })
      .catch(nothingOn(422));
    return this.oursAmong(issues ?? []);
  }

  /** Ours among the hundred newest, newest first. */
  private async recent(): Promise<OurIssue[]> {
    const query = { state: 'all', sort: 'created', direction: 'desc', per_page: 100 };
    const issues = await this.session.api.get(z.array(issueSchema), '/issues', query);
    this.newestNumber ??= Math.max(0, ...issues.map(({ number }) => number));
    return this.oursAmong(issues).sort((a, b) => b.number - a.number);
  }

  /** A bot's marker counts too, so that a team can move between the Action and the App. */
  private oursAmong(issues: Issue[]): OurIssue[] {
    return issues.flatMap((issue) => {
      const isTrusted = sameLogin(issue.user.login, this.session.identity.login) || isBot(issue.user);
      const ours = isTrusted && !issue.pull_request ? readBody(issue.body) : undefined;
      return ours && sameLogin(ours.marker.by, issue.user.login) ? [{ ...issue, ours }] : [];
    });
  }
}
