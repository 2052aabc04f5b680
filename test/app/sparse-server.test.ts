import { describe, expect, it } from 'vitest';
import { BAD_CODE, CITING, FIXED_CODE, HARMLESS, SPEC, spec } from '../support/github/example.js';
import { installed } from '../support/github/scene.js';
import type { StandIn } from '../support/github/stand-in.js';

function lacking(github: StandIn, routes: RegExp): void {
  github.fault = ({ method, path }) => (routes.test(`${method} ${path}`) ? { status: 404 } : undefined);
}

describe('on a server with few routes and short replies', () => {
  it('the App gives its verdict, in one comment, and leaves no run open', async () => {
    const { github, repo, app, reviewsOn } = await installed();
    Object.assign(github, { slug: 'another-name' });
    lacking(github, /^GET (?:\/app$|.*\/(?:pulls|commits|branches|contents|git)(?:\/|$))/);
    github.reshape = ({ path }, reply) => (/check-runs|comments|docks$/.test(path) ? { id: reply.id } : reply);
    github.dispatch = (delivery) => {
      Object.assign((delivery.payload as any).repository, { clone_url: repo.work.dir });
      return github.deliver(delivery);
    };
    const pull = repo.openPull(BAD_CODE, CITING);
    await app.settled();
    expect([repo.verdict(pull), reviewsOn(pull)]).toEqual(['failure', [expect.stringContaining('No debugger')]]);
    repo.pushTo(pull, FIXED_CODE);
    await app.settled();
    expect([repo.verdict(pull), reviewsOn(pull)]).toEqual(['success', [expect.not.stringContaining('No debugger')]]);
    expect(repo.checkRuns.map(({ status }) => status)).toEqual(Array(8).fill('completed'));

    lacking(github, /^GET .*\/comments$/);
    repo.pushTo(pull, HARMLESS);
    await app.settled();
    expect([repo.verdict(pull), repo.comments.length]).toEqual(['success', 1]);
  });

  it('a push, a comment and a label open issues', async () => {
    const tasks = '\n## Tasks\n- [ ] T1 End the ride\n';
    const { github, repo, app } = await installed({ [SPEC]: spec('SPEC-0001', 'approved', tasks) });
    lacking(github, /\/(?:pulls|labels|sub_issues|events|timeline|issues\/comments\/\d+)$/);
    github.reshape = ({ path }, reply) => (path.endsWith('/issues') ? { id: reply.id, number: reply.number } : reply);
    repo.push({ [SPEC.replace('0001', '0002')]: spec('SPEC-0002', 'approved', tasks) });
    await app.settled();
    expect(repo.issues).toHaveLength(2);
    repo.comment(1, 'maintainer', '/intent approve SPEC-0001');
    await app.settled();
    expect(repo.issues).toHaveLength(4);

    for (const [id, login] of Object.entries({ '0003': 'triager', '0004': 'maintainer' })) {
      const pull = repo.openPull({ [SPEC.replace('0001', id)]: spec(`SPEC-${id}`, 'draft', tasks) });
      repo.merge(Object.assign(pull, { labels: [{ name: 'intent:approved' }], merged_by: { login } }));
    }
    await app.settled();
    expect(repo.issues.slice(4).map(({ title }) => /SPEC-\d+/.exec(title)?.[0])).toEqual(['SPEC-0004', 'SPEC-0004']);
  });
});
