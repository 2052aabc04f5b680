import { expect, it } from 'vitest';
import { BAD_CODE, CITING, waiveLineIn } from '../../support/github/example.js';
import { installed } from '../../support/github/scene.js';

it('obeys a comment whose times differ with no edit, and says so when GitHub cannot tell', async () => {
  const { github, repo, app, reviewsOn, notesOn } = await installed();
  const pull = repo.openPull(BAD_CODE, CITING);
  await app.settled();
  repo.commentLagMs = 1000;
  repo.comment(pull.number, 'maintainer', `${waiveLineIn(reviewsOn(pull)[0]!)} It is a sample.`);
  await app.settled();
  expect([repo.verdict(pull), notesOn(pull)]).toEqual(['success', []]);

  github.failNext(/graphql/, { status: 403 });
  repo.changePull(pull, 'edited');
  await app.settled();
  expect([repo.verdict(pull), notesOn(pull)]).toEqual(['failure', [expect.stringContaining('did not say whether')]]);
});
