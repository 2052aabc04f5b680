import { expect, it } from 'vitest';
import { CITING, gate, GOOD_CODE, HARMLESS, spec } from '../support/github/example.js';
import { appOn, installed } from '../support/github/scene.js';

const STRICTER = gate('GATE-0002', '{ kind: pattern, patterns: [{ glob: "docks/**", regex: isFull }] }');
const newSpec = (name: string) => ({ [`intent/docks/specs/SPEC-0002-${name}.md`]: spec('SPEC-0002', 'draft') });

it('reviews again, once, after a lost push that changed the rules, and after no other', async () => {
  const { github, repo, app } = await installed();
  const pull = repo.openPull(GOOD_CODE, CITING);
  const sweep = async () => {
    await app.settled();
    await app.sweep();
    await app.settled();
    return repo.checkRuns.filter(({ name }) => name === 'Intent').length;
  };
  expect(await sweep()).toBe(1);
  github.dispatch = async () => {};
  repo.push(HARMLESS);
  expect([await sweep(), repo.verdict(pull)]).toEqual([1, 'success']);
  repo.push(STRICTER);
  expect([await sweep(), repo.verdict(pull)]).toEqual([2, 'failure']);
  repo.push(HARMLESS);
  expect(await sweep()).toBe(2);
});

it('finds pushes to any target that it missed while it was down', async () => {
  const { github, repo, app } = await installed();
  repo.push(HARMLESS, 'release/1');
  repo.addRule('release/1', 'pull_request', { required_approving_review_count: 1 });
  const pulls = [repo.openPull(GOOD_CODE, { ...CITING, base: 'release/1' }), repo.openPull(newSpec('mine'))];
  await app.settled();
  await app.stop();
  expect(pulls.map((pull) => repo.verdict(pull))).toEqual(['success', 'success']);
  github.dispatch = async () => {};
  repo.push(STRICTER, 'release/1');
  repo.push(newSpec('theirs'));
  const next = await appOn(github);
  await next.sweep();
  await next.settled();
  expect(pulls.map((pull) => repo.verdict(pull))).toEqual(['failure', 'failure']);
});
