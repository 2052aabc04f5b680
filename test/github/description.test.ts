// Every test on the stand-in has its traffic checked. These show that the check can fail, and what we ask leave to do.
import { describe, expect, it } from 'vitest';
import { pullSchema } from '../../src/github/client/schemas.js';
import { WORKFLOW_PATH } from '../../src/render/workflow.js';
import { description, hasDescription } from '../support/github/description.js';
import { BAD_CODE, gate, SPEC, spec } from '../support/github/example.js';
import type { Permissions } from '../support/github/http.js';
import { runAction, WORKFLOW, WORKFLOW_PERMISSIONS } from '../support/github/run-action.js';
import { hosted, installed } from '../support/github/scene.js';
import { MANIFEST, type StandIn } from '../support/github/stand-in.js';

const FILES = {
  'components/docks.yaml': 'id: COMP-docks\nname: Docks\nowners: ["@acme/docks"]\npaths: [docks/**]\n',
  [SPEC]: spec('SPEC-0001', 'approved', '\n## Tasks\n- [ ] T1 End the ride\n'),
  [WORKFLOW_PATH]: WORKFLOW,
  ...gate('GATE-0002', '{ kind: builtin, rule: approval }'),
};

/** The highest level of each permission that was needed. None may have been refused. */
function needed({ usedPermissions, requests }: StandIn): Permissions {
  expect(requests.filter(({ status, path }) => status === 403 && path.startsWith('/repos'))).toEqual([]);
  return Object.fromEntries([...usedPermissions].sort().map((each) => each.split(': ')));
}

it("the workflow's permissions are those that the Action's calls need", async () => {
  const { github, repo } = await hosted(FILES);
  const pull = repo.openPull(BAD_CODE);
  await runAction(github, repo);
  repo.comment(pull.number, 'maintainer', '/intent recheck\n/intent approve SPEC-0001');
  await runAction(github, repo, { event: 'issue_comment', fastClock: true });
  expect(needed(github)).toEqual(WORKFLOW_PERMISSIONS);
});

describe.skipIf(!hasDescription())("GitHub's description", () => {
  it("app.yml's permissions are those that the App's calls and events need", async () => {
    const { github, repo, app } = await installed(FILES);
    github.teams.set('acme/docks', { maintainer: 'active' });
    const pull = repo.openPull(BAD_CODE);
    repo.review(pull, 'maintainer');
    repo.comment(pull.number, 'maintainer', '/intent approve SPEC-0001');
    await app.settled();
    for (const event of MANIFEST.default_events)
      github.usedPermissions.add(`${description()!.permissionForEvent(event)}: read`);
    expect(needed(github)).toEqual(MANIFEST.default_permissions);
  });

  it.each([
    ['GET', '/repos/a/b/nothing', '', undefined, /no such operation/],
    ['GET', '/repos/a/b/pulls', 'colour=red', undefined, /no parameter/],
    ['GET', '/repos/a/b/pulls', 'state=merged', undefined, /allowed values/],
    ['POST', '/repos/a/b/issues', '', { body: 'No title' }, /required property 'title'/],
    ['POST', '/repos/a/b/issues', '', { title: 'x', parent: 1 }, /parent is not in/],
    ['POST', '/graphql', '', { query: '{ viewer { lastEditedAt } }' }, /Cannot query/],
  ])('refuses %s %s %s %j', (method, path, query, body, fault) => {
    expect(description()!.requestFaults(method, path, new URLSearchParams(query), body).join()).toMatch(fault);
  });

  it('refuses a wrong reply or webhook', () => {
    expect(description()!.reply('GET', '/repos/a/b/pulls/1', 200, { number: '1', made_up: 1 })[1]).toHaveLength(2);
    expect(description()!.reply('DELETE', '/repos/a/b/issues/comments/1', 200, {})[1]).toHaveLength(1);
    expect(description()!.webhook('pull_request', { action: 'invented' })[1]).toHaveLength(1);
  });

  it('allows `merged: null`, and so do we', () => {
    const pull = { number: 1, merged: null, head: { sha: 'a'.repeat(40), ref: 'topic' }, base: { ref: 'main' } };
    const [payload, faults]: [any, string[]] = description()!.webhook('pull_request', {
      action: 'labeled',
      pull_request: pull,
    });
    expect([faults, pullSchema.safeParse(payload.pull_request).error]).toEqual([[], undefined]);
  });
});
