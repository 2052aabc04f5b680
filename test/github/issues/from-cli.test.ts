import { expect, it } from 'vitest';
import { intent } from '../../support/cli.js';
import { SPEC, spec } from '../../support/github/example.js';
import { WORKFLOW_PERMISSIONS } from '../../support/github/run-action.js';
import { hosted } from '../../support/github/scene.js';

it('`intent issues` opens the issues of a spec with a token, once, and says what is missing', async () => {
  const { github, repo } = await hosted({
    [SPEC]: spec('SPEC-0001', 'approved', '\n## Tasks\n- [ ] T1 End the ride\n'),
  });
  repo.labels.add('intent').add('component:docks');
  repo.work.git('remote', 'add', 'origin', 'git@example.com:acme/docks.git');
  const token = github.issueToken({ login: 'maintainer', owner: 'acme', permissions: WORKFLOW_PERMISSIONS });
  const run = (name: string, GITHUB_TOKEN = token) =>
    intent(['issues', name], {
      cwd: repo.work.dir,
      env: { GITHUB_API_URL: github.apiUrl, GITHUB_TOKEN, GH_TOKEN: '' },
    });

  expect(await run('SPEC-0001', '')).toMatchObject({ exit: 2, stderr: expect.stringContaining('GITHUB_TOKEN') });
  expect(await run('SPEC-0009')).toMatchObject({ exit: 2, stderr: expect.stringContaining('On `main` of acme/docks') });
  expect(await run('SPEC-0001')).toMatchObject({ exit: 0, stdout: expect.stringContaining('/acme/docks/issues/2') });
  expect(await run('SPEC-0001')).toMatchObject({ exit: 0, stdout: expect.stringContaining('in step') });
  expect(repo.issues).toMatchObject([{ user: { login: 'maintainer' } }, { parent: 1 }]);
});
