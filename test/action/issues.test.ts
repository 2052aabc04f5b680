import { expect, it } from 'vitest';
import { runAction } from '../support/github/run-action.js';
import { hosted } from '../support/github/scene.js';

const WRITE = /^(POST|PATCH) \/repos/;
const count = (length: number) => Array.from({ length }, (_, n) => n);
const id = (n: number) => `T${String(n + 1).padStart(3, '0')}`;

/** A Spec Kit list, approved in a comment. */
async function approved(tasks: string[]) {
  const scene = await hosted({
    'specs/001-docks/spec.md': '# Feature Specification: Docks\n\n## Requirements\n\n- **FR-001**: It MUST lock.\n',
    'specs/001-docks/tasks.md': `# Tasks: Docks\n\n${tasks.join('\n')}\n`,
  });
  const { github, repo } = scene;
  const { number } = repo.openIssue('maintainer', {});
  const run = () => {
    repo.comment(number, 'maintainer', '/intent approve 001-docks');
    return runAction(github, repo, { event: 'issue_comment', fastClock: true });
  };
  const links = () => repo.issues.flatMap(({ blockedBy }) => blockedBy).length;
  return {
    ...scene,
    run,
    links,
    answers: () => repo.commentsOn(number).flatMap(({ body, user }) => (user.type === 'Bot' ? body : [])),
  };
}

it('opens all of 90 tasks in five phases in one run, and leaves the order of phases to the text', async () => {
  const phase = (p: number) => [
    `\n## Phase ${p + 1}: Part\n`,
    ...count(18).map((n) => `- [ ] ${id(p * 18 + n)} [P] Build part ${p}.${n}`),
  ];
  const { github, repo, run, answers } = await approved(count(5).flatMap(phase));
  expect((await run()).exit).toBe(0);
  const [, parent, ...children] = repo.issues;
  expect(children.map((child) => child.parent)).toEqual(Array(90).fill(parent!.number));
  expect(parent!.body.match(/^- #\d+$/gm)).toHaveLength(90);
  expect(children[89]!.body).toContain(
    `Blocked by ${children
      .slice(54, 72)
      .map(({ number }) => `#${number}`)
      .join(', ')}.`,
  );
  expect(github.count(WRITE)).toBeLessThan(100);
  expect(answers()).toEqual([]);
});

it('writes the issues and their list before the links, and says what is left and when to go on', async () => {
  const task = (n: number) =>
    `- [ ] ${id(n)} [P] Build part ${n}${n > 0 ? ` (depends on ${count(n).map(id).join(', ')})` : ''}`;
  const { github, repo, run, links, answers } = await approved(count(26).map(task));
  const { exit, summary } = await run();
  expect([exit, repo.issues.length, repo.issue(2).body.match(/^- #\d+$/gm)?.length]).toEqual([0, 28, 26]);
  const left = `Left to add: ${325 - links()} "blocked by" links. After`;
  expect(answers()).toEqual([expect.stringContaining(left)]);
  expect(summary).toMatch(/paused.* UTC, comment `\/intent approve spec-kit:001-docks`/);
  expect(github.count(WRITE)).toBeLessThan(500);

  await run();
  expect([links(), repo.issues.length, answers().length]).toEqual([325, 28, 1]);
});

it("fails, and counts the issues that are left, when GitHub's own limit stops it", async () => {
  const { github, repo, run } = await approved(count(5).map((n) => `- [ ] ${id(n)} [P] Build part ${n}`));
  const limit = {
    status: 403,
    message: 'You have exceeded a secondary rate limit.',
    headers: { 'retry-after': '1800' },
  };
  github.fault = ({ method }) => (method === 'POST' && repo.issues.length === 4 ? limit : undefined);
  const { exit, summary } = await run();
  expect([exit, summary]).toEqual([1, expect.stringContaining('Left to write: 3 issues')]);
  expect(summary).not.toContain('could not run');
});
