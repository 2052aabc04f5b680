import { textDigest } from '../../../src/github/issues/marker.js';
import { Pacer } from '../../../src/github/client/pacer.js';
import { repoSchema } from '../../../src/github/client/schemas.js';
import { Session } from '../../../src/github/client/session.js';
import { tokenAccess } from '../../../src/github/client/token-access.js';
import type { IssuePlan, PlannedIssue } from '../../../src/model/issue-plan.js';
import { tempDir } from '../repo.js';
import type { HostedRepo } from './hosted-repo.js';
import { ACTIONS_APP_ID } from './http.js';
import { WORKFLOW_PERMISSIONS } from './run-action.js';
import type { StandIn } from './stand-in.js';

export interface TaskSketch {
  text: string;
  /** Without one, its key is its position. */
  id?: string;
  after?: string[];
  done?: boolean;
}

export function planOf(tasks: TaskSketch[], spec = 'SPEC-1'): IssuePlan {
  const common = { labels: ['intent'], blocked_by: [], wave: 1, positional: false };
  const parent = { ...common, key: spec, title: spec, body: 'The parent.', parent: null, fingerprint: spec };
  const children = tasks.map(({ text, id, after = [] }, index): PlannedIssue => ({
    ...common,
    key: `${spec}#${id ?? `AC-${index + 1}`}`,
    title: text,
    body: `Do this: ${text}`,
    parent: spec,
    blocked_by: after.map((other) => `${spec}#${other}`),
    fingerprint: textDigest(text),
    positional: id === undefined,
  }));
  const finished = children.filter((_, index) => tasks[index]!.done);
  return {
    spec,
    per: 'task',
    totals: { issues: tasks.length - finished.length + 1, waves: 1, done: finished.length, built: 0 },
    built: [],
    issues: [parent, ...children.filter((child) => !finished.includes(child))],
    finished,
    requirements: [],
  };
}

/** The same numbers from 0 to 1 on every run. */
export function seeded(seed: number): () => number {
  return () => (seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
}

/** Tasks that each wait for up to two earlier ones. */
export function tangledTasks(count: number, random: () => number): TaskSketch[] {
  return Array.from({ length: count }, (_, index) => {
    const blockers = Array.from(
      { length: index && Math.floor(random() * 3) },
      () => `T${Math.floor(random() * index)}`,
    );
    return { id: `T${index}`, text: `Task ${index}`, after: [...new Set(blockers)] };
  });
}

/** A session under a workflow's token. */
export async function sessionOn(
  github: StandIn,
  repo: HostedRepo,
  pacer = new Pacer(0),
  login = 'github-actions[bot]',
) {
  const token = github.issueToken({
    login,
    appId: ACTIONS_APP_ID,
    owner: repo.owner,
    permissions: WORKFLOW_PERMISSIONS,
  });
  const access = await tokenAccess({
    token,
    apiUrl: github.apiUrl,
    door: 'action',
    cacheDir: tempDir(),
    warn: console.warn,
  });
  return (await Session.open({ ...access, pacer }, repoSchema.parse(repo.json)))!;
}
