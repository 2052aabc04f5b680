// Issues a minute, with their links, at the real pace and against a stand-in that enforces GitHub's limits on new content.
import { applyPlan } from '../src/github/issues/apply.js';
import { Tracker } from '../src/github/issues/tracker.js';
import { Pacer } from '../src/github/client/pacer.js';
import { EXAMPLE } from '../test/support/github/example.js';
import { planOf, seeded, sessionOn, tangledTasks } from '../test/support/github/plans.js';
import { StandIn } from '../test/support/github/stand-in.js';
import { report } from './measure.js';

const github = await StandIn.start();
github.limitsContent = true;
const repo = github.createRepo('acme/docks', EXAMPLE);
const session = await sessionOn(github, repo, new Pacer());

// More than 80 writes, so that the limit for a minute could be reached.
const tasks = tangledTasks(45, seeded(7));
const start = performance.now();
await applyPlan(await Tracker.read(session), planOf(tasks));
const minutes = (performance.now() - start) / 60_000;
github.close();

const links = repo.issues.flatMap(({ blockedBy }) => blockedBy).length;
const subIssues = repo.issues.filter(({ parent }) => parent).length;
if (subIssues !== tasks.length || links !== tasks.flatMap(({ after }) => after!).length)
  throw new Error('Links are missing.');
const writes = github.requests.filter(({ method, path }) => method !== 'GET' && path.startsWith('/repos'));
const busiestMinute = Math.max(
  ...writes.map(({ at }) => writes.filter((other) => other.at >= at && other.at < at + 60_000).length),
);

console.log(
  `  ${repo.issues.length} issues, ${subIssues} sub-issue links and ${links} "blocked by" links in ${writes.length} writes`,
);
report('issues a minute', repo.issues.length / minutes, 'issues', { atLeast: 20 });
report('against the floor of one write a second', (minutes * 60) / writes.length, 'times');
report('busiest minute', busiestMinute, 'writes', { atMost: 80 });
report('refused by a rate limit', writes.filter(({ status }) => status === 403).length, 'writes', { atMost: 0 });
