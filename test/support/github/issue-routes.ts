import { commentJson, type Issue } from './records.js';
import { Listing, refuse, timestamp, type Call, type Route } from './http.js';

/** The routes of issues serve pull requests too, under the permission for those. */
const permissionFor = ({ repo }: Call, number?: number) =>
  repo.pulls.some((pull) => pull.number === number) ? 'pull_requests' : 'issues';
const THREAD = (call: Call) => permissionFor(call, Number(call.params[0]));
const COMMENT = (call: Call) => permissionFor(call, commentOf(call).number);

const issueOf = ({ repo, params }: Call) =>
  repo.issues.find(({ number }) => number === Number(params[0])) ?? refuse(404);
const byId = ({ repo }: Call, id: unknown) =>
  repo.issues.find((issue) => issue.id === Number(id)) ?? refuse(422, 'No such issue');
const commentOf = ({ repo, params }: Call) => repo.comments.find(({ id }) => id === Number(params[0])) ?? refuse(404);
const labelsOf = ({ labels }: Pick<Issue, 'labels'>) => labels.map((name) => ({ name }));
const json = ({ parent: _, blockedBy: __, ...issue }: Issue) => ({ ...issue, labels: labelsOf(issue) });

function checked<T extends { title?: string; body?: string }>(fields: T): T {
  if ((fields.title?.length ?? 0) > 256 || (fields.body?.length ?? 0) > 65_536)
    refuse(422, 'Validation Failed: too long');
  return fields;
}

function listIssues({ repo, query }: Call): Listing {
  const [state, creator, label] = [query.get('state') ?? 'open', query.get('creator'), query.get('labels')];
  const pulls = repo.pulls.map(({ number, state, title, body, user, labels }) => {
    return { id: -number, number, state, title, body, user, labels, pull_request: {} };
  });
  const all = [...repo.issues.map(json), ...pulls].sort((a, b) => b.number - a.number);
  return new Listing(
    all
      .filter((issue) => state === 'all' || issue.state === state)
      .filter((issue) => !creator || issue.user.login === creator)
      .filter((issue) => !label || issue.labels.some(({ name }) => name === label)),
  );
}

function adopt(call: Call, parent: Issue, child?: Issue): object {
  if (child?.parent !== undefined) refuse(422, 'The issue already has a parent');
  if (call.repo.issues.filter((each) => each.parent === parent.number).length >= 100)
    refuse(422, 'Too many sub-issues');
  if (child) child.parent = parent.number;
  return json(parent);
}

function createIssue(call: Call): object {
  const { repo, github, actor } = call;
  const { parent_issue_id: parentId, ...fields } = checked(call.body);
  if (!repo.hasIssues) refuse(410, 'Issues has been disabled in this repository.');
  const parent = parentId && github.hasIssueLinks ? byId(call, parentId) : undefined;
  if (parent) adopt(call, parent);
  github.countContent();
  return json(repo.openIssue(actor.login, { ...fields, parent: parent?.number }));
}

function block(call: Call): object {
  const [issue, blocker] = [issueOf(call), byId(call, call.body.issue_id)];
  if (issue.blockedBy.includes(blocker.number) || issue.blockedBy.length >= 50) refuse(422, 'Validation Failed');
  call.github.countContent();
  issue.blockedBy.push(blocker.number);
  return json(issue);
}

function relabel(call: Call, change: (labels: string[]) => string[]): object {
  const issue = issueOf(call);
  issue.labels = change(issue.labels);
  return labelsOf(issue);
}

const LINK_ROUTES: Route[] = [
  [
    'GET /issues/:number/sub_issues',
    'issues',
    (call) => new Listing(call.repo.issues.filter(({ parent }) => parent === Number(call.params[0])).map(json)),
  ],
  [
    'POST /issues/:number/sub_issues',
    'issues',
    (call) => adopt(call, issueOf(call), byId(call, call.body.sub_issue_id)),
  ],
  [
    'GET /issues/:number/dependencies/blocked_by',
    'issues',
    (call) => new Listing(issueOf(call).blockedBy.map((number) => json(call.repo.issue(number)))),
  ],
  ['POST /issues/:number/dependencies/blocked_by', 'issues', block],
  [
    'DELETE /issues/:number/dependencies/blocked_by/:id',
    'issues',
    (call) => {
      const issue = issueOf(call);
      issue.blockedBy = issue.blockedBy.filter((each) => each !== byId(call, call.params[1]).number);
      return json(issue);
    },
  ],
];

const events = ({ repo, params }: Call) =>
  new Listing(repo.events.filter(({ number }) => number === Number(params[0])).map(({ number: _, ...event }) => event));

export const ISSUE_ROUTES: Route[] = [
  [
    'GET /issues/comments',
    'issues',
    ({ repo, query }) =>
      new Listing(
        repo.comments.filter((each) => each.updated_at >= timestamp(Date.parse(query.get('since')!))).map(commentJson),
      ),
  ],
  ['GET /issues/comments/:id', COMMENT, (call) => commentJson(commentOf(call))],
  [
    'PATCH /issues/comments/:id',
    COMMENT,
    (call) => commentJson(call.repo.editComment(commentOf(call), checked(call.body).body)),
  ],
  ['DELETE /issues/comments/:id', COMMENT, (call) => call.repo.deleteComment(commentOf(call))],
  [
    'GET /issues/:number/comments',
    THREAD,
    ({ repo, params }) => new Listing(repo.commentsOn(Number(params[0])).map(commentJson)),
  ],
  [
    'POST /issues/:number/comments',
    THREAD,
    ({ github, repo, actor, params, body }) => {
      github.countContent();
      return commentJson(repo.comment(Number(params[0]), actor.login, checked(body).body));
    },
  ],
  ['GET /issues/:number/events', THREAD, events],
  ['GET /issues/:number/timeline', THREAD, events],
  ['GET /issues', 'issues', listIssues],
  ['POST /issues', 'issues', createIssue],
  ['PATCH /issues/:number', 'issues', (call) => json(Object.assign(issueOf(call), checked(call.body)))],
  [
    'POST /issues/:number/labels',
    'issues',
    (call) => relabel(call, (labels) => [...new Set([...labels, ...call.body.labels])]),
  ],
  [
    'DELETE /issues/:number/labels/:name',
    'issues',
    (call) => relabel(call, (labels) => labels.filter((name) => name !== call.params[1])),
  ],
  ['GET /labels', 'issues', ({ repo }) => new Listing([...repo.labels].map((name) => ({ name })))],
  [
    'POST /labels',
    'issues',
    ({ repo, body }) => {
      if (repo.labels.has(body.name) || body.name.length > 50) refuse(422, 'Validation Failed');
      repo.labels.add(body.name);
      return body;
    },
  ],
  ...LINK_ROUTES.map(([route, needs, handle]): Route => [
    route,
    needs,
    (call) => (call.github.hasIssueLinks ? handle(call) : refuse(404)),
  ]),
];
