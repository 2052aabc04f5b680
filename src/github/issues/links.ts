import * as z from 'zod';
import { hasStatus, nothingOn } from '../client/errors.js';
import type { WriteKind } from '../client/pacer.js';
import type { OurIssue, Tracker } from './tracker.js';

export const MOST_SUB_ISSUES = 100;
const MOST_BLOCKERS = 50;

const linkedSchema = z.object({ id: z.number(), number: z.number() });

/** Sub-issues and "blocked by" links, as far as the server has them. The issues' text says the same in any case. */
export class Links {
  private hasDependencies = true;
  private due: { path: string; id: number }[] = [];

  constructor(private readonly tracker: Tracker) {}

  /** Returns the ids of the parent's sub-issues. */
  async adopt(parent: OurIssue, children: OurIssue[]): Promise<Set<number>> {
    const path = `/issues/${parent.number}/sub_issues`;
    const linked = await this.list(path);
    const ids = new Set(linked?.map(({ id }) => id));
    for (const child of linked ? children : []) {
      if (ids.has(child.id) || ids.size >= MOST_SUB_ISSUES || child.state !== 'open') continue;
      if (await this.add(path, { sub_issue_id: child.id }, child.id)) ids.add(child.id);
    }
    return ids;
  }

  /** How many "blocked by" links wait for `addDue`. */
  get dueCount(): number {
    return this.due.length;
  }

  /** Removes the links that we made and the plan has dropped, and notes which of `toLink` are missing. */
  async compare(issue: OurIssue, blockers: OurIssue[], toLink: OurIssue[], isNew: boolean): Promise<void> {
    const dropped = issue.ours.marker.after.filter((number) => !blockers.some((each) => each.number === number));
    if (!this.hasDependencies || toLink.length + dropped.length === 0) return;
    const path = `/issues/${issue.number}/dependencies/blocked_by`;
    const linked = isNew ? [] : await this.list(path);
    if (!linked) return this.doWithout();
    for (const { id, number } of linked) if (dropped.includes(number)) await this.tracker.remove(`${path}/${id}`);
    for (const { id } of toLink.slice(0, MOST_BLOCKERS)) {
      if (!linked.some((each) => each.id === id)) this.due.push({ path, id });
    }
  }

  async addDue(): Promise<void> {
    for (let link = this.due[0]; link; link = this.due[0]) {
      if ((await this.add(link.path, { issue_id: link.id }, link.id, 'link')) === undefined) this.doWithout();
      else this.due.shift();
    }
  }

  private doWithout(): void {
    this.hasDependencies = false;
    this.due = [];
  }

  private list(path: string) {
    return this.tracker.session.api.list(linkedSchema, path).catch(nothingOn(404, 410));
  }

  /** False when this link is refused, as past a limit, and undefined when the server has no such links. */
  private async add(path: string, body: object, id: number, kind?: WriteKind): Promise<boolean | undefined> {
    const { api, pacer } = this.tracker.session;
    const look = async () => (await this.list(path))?.find((each) => each.id === id);
    await pacer.turn(kind);
    try {
      await api.writeOnce(z.unknown(), ['POST', path, body], look);
      return true;
    } catch (error) {
      if (!hasStatus(error, 404, 410, 422)) throw error;
      return error.status === 422 ? false : undefined;
    }
  }
}
