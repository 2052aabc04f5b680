import * as z from 'zod';
import type { IssuePlan, PlannedIssue } from '../../model/issue-plan.js';
import { codeSpan } from '../../render/escape.js';
import { hasStatus, nothingOn, RateLimited } from '../client/errors.js';
import { Links, MOST_SUB_ISSUES } from './links.js';
import { textDigest, withoutPlaces, withoutTicks, type Body } from './marker.js';
import { inShapeOf, matchIssues } from './match.js';
import { blockersText, bodyFor, changeText, indexText, planDigest, titleOf } from './text.js';
import { isSameTask, Overtaken, type OurIssue, type Tracker } from './tracker.js';

const OBSOLETE_LABEL = 'intent:obsolete';
const UNDER_WAY_LABEL = /\b(?:in[ _-]?(?:progress|review)|doing|wip|started)\b/i;

export interface Step {
  action: 'opened' | 'updated' | 'commented' | 'closed' | 'obsolete' | 'duplicate';
  number: number;
  key: string;
}

/** A limit on writes stopped the work. What was written stays, and another pass carries on. */
export class Unfinished extends RateLimited {
  constructor(
    readonly limit: RateLimited,
    /** With `isListed`, every issue and the parent's list are in step, and only links are left. */
    readonly left: { issues: number; links: number; isListed: boolean },
  ) {
    super(limit.waitMs);
    this.message = limit.message;
  }
}

const timelineSchema = z.object({
  event: z.string().optional(),
  source: z.object({ issue: z.object({ pull_request: z.unknown().optional() }).optional() }).nullish(),
});

const isEdited = ({ ours }: OurIssue): boolean => textDigest(ours.text) !== ours.marker.text;

const withoutProgress = (text: string): string => textDigest(withoutTicks(withoutPlaces(text)));

/** The issue is in our first wording, and what it quotes from the spec still stands. */
function isOnlyReworded({ ours }: OurIssue, { quotes }: PlannedIssue): boolean {
  const text = ours.text.replaceAll('\r\n', '\n').replaceAll(' (optional)\n', '\n');
  return (
    ours.marker.wording === undefined && quotes !== undefined && quotes.every((each) => text.includes(`${each}\n`))
  );
}

/** One pass over a plan. It decides each write from what is there, so it can stop anywhere and start again. */
class Application {
  readonly steps: Step[] = [];
  private readonly links: Links;
  private byKey = new Map<string, OurIssue>();
  private isListed = false;

  constructor(
    private readonly tracker: Tracker,
    private readonly plan: IssuePlan,
  ) {
    this.links = new Links(tracker);
  }

  get left(): Unfinished['left'] {
    const { plan, tracker } = this;
    const { byKey } = matchIssues(plan, tracker.of(plan.spec));
    const isOpened = ({ key, parent }: PlannedIssue) => (parent === null ? tracker.parentOf(key) : byKey.has(key));
    const issues = plan.issues.filter((issue) => !isOpened(issue)).length;
    return { issues, links: this.links.dueCount, isListed: this.isListed };
  }

  /** The issues and the parent's list come first, because the links only repeat what those say. */
  async run(): Promise<void> {
    const { tracker, plan } = this;
    await this.retireCopies();
    const head = plan.issues.find(({ parent }) => parent === null);
    const children = plan.issues.filter(({ parent }) => parent !== null);
    const { byKey, gone } = matchIssues(plan, tracker.of(plan.spec));
    this.byKey = byKey;

    let parent = tracker.parentOf(plan.spec);
    if (!parent && head && children.length > 0) parent = await this.open(head, this.body(head));
    const openParent = parent?.state === 'open' ? parent : undefined;
    for (const child of children) await this.applyChild(child, openParent);
    for (const { key } of plan.finished) await this.close(byKey.get(key));
    for (const issue of gone) await this.markObsolete(issue);
    if (!openParent || !head) return this.addLinks();

    const issues = children.map(({ key }) => byKey.get(key)!);
    const index = indexText(plan, byKey, await this.links.adopt(openParent, issues));
    const body = this.body(head, index);
    const isNews = () => openParent.ours.marker.meaning !== body.marker.meaning;
    if (this.links.dueCount > 0) {
      if (isNews()) await this.rewrite(openParent, head, body);
      await this.addLinks();
    }
    // Written last, so that a parent without it tells of an interrupted run.
    const applied = planDigest(plan);
    if (isNews() || openParent.ours.marker.applied !== applied)
      await this.rewrite(openParent, head, { ...body, marker: { ...body.marker, applied } });
  }

  private addLinks(): Promise<void> {
    this.isListed = true;
    return this.links.addDue();
  }

  private body(planned: PlannedIssue, more?: string, after?: number[]): Body {
    const body = bodyFor(this.plan.spec, planned, this.tracker.session.identity.login, more, after);
    return this.plan.per === 'group' ? { ...body, marker: { ...body.marker, per: 'group' } } : body;
  }

  private note(action: Step['action'], { number, ours }: OurIssue): void {
    if (!this.steps.some((step) => step.number === number)) this.steps.push({ action, number, key: ours.marker.key });
  }

  private async retireCopies(): Promise<void> {
    const issues = this.tracker.of(this.plan.spec);
    for (const issue of issues) {
      const original = issues.find((other) => isSameTask(issue, other))!;
      if (original === issue || issue.state !== 'open') continue;
      await this.tracker.retire(issue, original);
      this.note('duplicate', issue);
    }
  }

  private async open(planned: PlannedIssue, body: Body, parent?: OurIssue): Promise<OurIssue> {
    const fields = { title: titleOf(planned), labels: planned.labels };
    const hasRoom = parent && this.tracker.of(this.plan.spec).length <= MOST_SUB_ISSUES;
    const issue = await this.tracker
      .create({ ...fields, ...(hasRoom && { parent_issue_id: parent.id }) }, body)
      .catch((error: unknown) => {
        if (!hasRoom || !hasStatus(error, 422)) throw error;
        return this.tracker.create(fields, body);
      });
    this.note('opened', issue);
    return issue;
  }

  private async applyChild(planned: PlannedIssue, parent: OurIssue | undefined): Promise<void> {
    const blockers = planned.blocked_by.flatMap((key) => this.byKey.get(key) ?? []);
    // Linking all that start a phase to all that end the last would take hundreds of writes. The text says it.
    const named = planned.blocked_by.filter((key) => !planned.phase_blockers?.includes(key));
    const toLink = named.flatMap((key) => this.byKey.get(key) ?? []);
    const numbers = blockers.map(({ number }) => number);
    const existing = this.byKey.get(planned.key);
    if (!existing) {
      const issue = await this.open(planned, this.body(planned, blockersText(blockers), numbers), parent);
      this.byKey.set(planned.key, issue);
      return this.links.compare(issue, blockers, toLink, true);
    }
    if (existing.state !== 'open') return;

    // A blocker that is ticked leaves the plan. That is progress, and no change to this task.
    const done = this.plan.finished.flatMap(({ key }) => this.byKey.get(key) ?? []);
    blockers.push(...done.filter(({ number }) => existing.ours.marker.after.includes(number)));
    const order = (issue: OurIssue) => existing.ours.marker.after.indexOf(issue.number) >>> 0;
    blockers.sort((a, b) => order(a) - order(b));
    await this.links.compare(existing, blockers, toLink, false);
    await this.tracker.removeLabels(existing, [OBSOLETE_LABEL]);
    const after = blockers.map(({ number }) => number);
    await this.update(existing, planned, this.body(planned, blockersText(blockers), after));
  }

  private async update(issue: OurIssue, planned: PlannedIssue, body: Body): Promise<void> {
    const { marker, text } = issue.ours;
    const saysTheSame = marker.meaning === body.marker.meaning;
    if (saysTheSame && marker.key === planned.key && marker.labels.join() === planned.labels.join()) return;
    if (!(await this.isUnderWay(issue))) return this.rewrite(issue, planned, body);
    if (saysTheSame || isOnlyReworded(issue, planned)) return;
    // A ticked box is progress, and no change to the work.
    const isProgress = marker.title === body.marker.title && withoutProgress(text) === withoutProgress(body.text);
    if (isProgress) return isEdited(issue) ? undefined : this.rewrite(issue, planned, body);
    const change = changeText(`${issue.title}\n${text}`, `${titleOf(planned)}\n${body.text}`);
    if (await this.tracker.sayOnce(issue, `changed-${body.marker.meaning}`, change)) this.note('commented', issue);
  }

  private async rewrite(issue: OurIssue, planned: PlannedIssue, body: Body): Promise<void> {
    const { marker, before, after } = issue.ours;
    await this.tracker.addLabels(
      issue,
      planned.labels.filter((label) => !marker.labels.includes(label)),
    );
    await this.tracker.removeLabels(
      issue,
      marker.labels.filter((label) => !planned.labels.includes(label)),
    );
    const title = textDigest(issue.title) === marker.title ? { title: titleOf(planned) } : {};
    await this.tracker.edit(issue, title, { ...body, marker: { ...body.marker, by: marker.by }, before, after });
    this.note('updated', issue);
  }

  private async isUnderWay(issue: OurIssue): Promise<boolean> {
    if (isEdited(issue) || issue.assignees?.length || issue.labels.some((label) => UNDER_WAY_LABEL.test(label)))
      return true;
    const path = `/issues/${issue.number}/timeline`;
    const events = (await this.tracker.session.api.list(timelineSchema, path).catch(nothingOn(404))) ?? [];
    return events.some(({ event, source }) => event === 'connected' || source?.issue?.pull_request);
  }

  private async close(issue: OurIssue | undefined): Promise<void> {
    if (issue?.state !== 'open') return;
    await this.tracker.edit(issue, { state: 'closed', state_reason: 'completed' });
    this.note('closed', issue);
  }

  private async markObsolete(issue: OurIssue): Promise<void> {
    if (issue.state !== 'open' || issue.labels.includes(OBSOLETE_LABEL)) return;
    const why = `${codeSpan(this.plan.spec)} no longer has this task. Close the issue if its work is not needed.`;
    await this.tracker.sayOnce(issue, 'obsolete', why);
    await this.tracker.addLabels(issue, [OBSOLETE_LABEL]);
    this.note('obsolete', issue);
  }
}

/** Brings a spec's issues in step with its plan. Returns what it did. */
export async function applyPlan(tracker: Tracker, plan: IssuePlan): Promise<Step[]> {
  const application = new Application(tracker, inShapeOf(plan, tracker.of(plan.spec)));
  await application.run().catch((error: unknown) => {
    if (error instanceof RateLimited) throw new Unfinished(error, application.left);
    if (!(error instanceof Overtaken)) throw error;
  });
  return application.steps;
}
