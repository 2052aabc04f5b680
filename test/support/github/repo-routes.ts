import { reviewJson, runJson, type CheckRun } from './records.js';
import { Listing, refuse, timestamp, type Call, type Route } from './http.js';

const CONCLUSIONS = ['success', 'failure', 'neutral', 'skipped', 'cancelled', 'timed_out', 'action_required'];
const FOLDED_ROLES: Record<string, string> = { maintain: 'write', triage: 'read' };

const pullOf = ({ repo, params }: Call) => repo.pulls.find(({ number }) => number === Number(params[0])) ?? refuse(404);
const runOf = ({ repo, params }: Call) => repo.checkRuns.find(({ id }) => id === Number(params[0])) ?? refuse(404);

function writeRun(run: CheckRun, { output, ...fields }: any): object {
  const annotations: any[] = output?.annotations ?? [];
  const isBad = (each: any) =>
    !each.path ||
    each.start_line < 1 ||
    !each.message ||
    each.title?.length > 255 ||
    Buffer.byteLength(each.message) > 65_536;
  if (output && (!output.title || !output.summary)) refuse(422, 'output needs a title and a summary');
  if (Buffer.byteLength(output?.summary ?? '') > 65_535) refuse(422, 'summary exceeds a maximum bytesize of 65535');
  if (annotations.length > 50 || annotations.some(isBad)) refuse(422, 'annotations are invalid');
  const status = fields.conclusion ? 'completed' : (fields.status ?? run.status);
  if (status === 'completed' && !CONCLUSIONS.includes(fields.conclusion ?? run.conclusion))
    refuse(422, 'bad conclusion');
  // A finished run stays finished, and annotations only ever add up.
  Object.assign(run, fields, { status: run.status === 'completed' ? run.status : status });
  run.output = { ...run.output, ...output, annotations: [...run.output.annotations, ...annotations] };
  if (run.status === 'completed') run.completed_at ??= timestamp();
  return runJson(run);
}

function changeRun(call: Call, run: CheckRun): object {
  if (run.app.id !== call.actor.appId) refuse(403, 'Only the App that made a check run can change it.');
  const wasOpen = run.status !== 'completed';
  const json = writeRun(run, call.body);
  if (!call.repo.checkRuns.includes(run)) call.repo.checkRuns.push(run);
  if (wasOpen && run.status === 'completed') call.repo.emit('check_run', { action: 'completed', check_run: json });
  return json;
}

function listPulls({ repo, query }: Call): Listing {
  const base = query.get('base');
  const pulls = repo.pulls.filter((pull) => pull.state === 'open' && (!base || pull.base.ref === base)).toReversed();
  if (query.get('sort') === 'updated') pulls.sort((a, b) => b.updated_at.localeCompare(a.updated_at));
  return new Listing(pulls);
}

function listRefs({ repo, params }: Call): object[] {
  const refs = [...repo.queueRefs].filter(([ref]) => ref.startsWith(`refs/${params[0]}`));
  return refs.map(([ref, sha]) => ({ ref, object: { sha } }));
}

/** Any rule at all makes a branch `protected`. */
function branchOf({ repo, params: [name] }: Call): object {
  const classic = repo.classicProtection.get(name!);
  const checks = classic?.checks ?? [];
  const required = { enforcement_level: checks.length > 0 ? 'everyone' : 'off', checks };
  return {
    protected: classic !== undefined || repo.rulesets.has(name!),
    protection: {
      enabled: classic !== undefined,
      required_status_checks: { ...required, contexts: checks.map(({ context }) => context) },
    },
  };
}

function contentsOf({ repo, params: [path], query }: Call): object {
  const ref = query.get('ref') ?? 'main';
  if (!repo.work.git('rev-parse', '--revs-only', `${ref}^{commit}`)) refuse(404, `No commit found for the ref ${ref}`);
  const kind = repo.work.git('ls-tree', ref, path!).split(' ')[1] ?? refuse(404);
  if (kind === 'blob')
    return { type: 'file', content: Buffer.from(repo.work.git('show', `${ref}:${path}`)).toString('base64') };
  const paths = repo.work.git('ls-tree', '--name-only', ref, `${path}/`).split('\n');
  return paths.map((each) => ({ type: 'file', path: each }));
}

export const REPO_ROUTES: Route[] = [
  ['GET ', '', ({ repo }) => repo.json],
  ['GET /branches/:name', 'contents', branchOf],
  [
    'GET /branches/:name/protection',
    'administration',
    ({ repo, params }) => {
      const { ownersReview = false } = repo.classicProtection.get(params[0]!) ?? refuse(404);
      return { required_pull_request_reviews: { require_code_owner_reviews: ownersReview } };
    },
  ],
  ['GET /rules/branches/:name', 'metadata', ({ repo, params }) => new Listing(repo.rulesets.get(params[0]!) ?? [])],
  ['GET /contents/*', 'contents', contentsOf],
  ['GET /git/matching-refs/*', 'contents', listRefs],
  [
    'GET /collaborators/:login/permission',
    'metadata',
    ({ repo, params }) => {
      const role = repo.roles[params[0]!] ?? 'read';
      return { permission: FOLDED_ROLES[role] ?? role, role_name: role };
    },
  ],
  ['GET /pulls', 'pull_requests', listPulls],
  ['GET /pulls/:number', 'pull_requests', pullOf],
  [
    'GET /pulls/:number/reviews',
    'pull_requests',
    (call) => new Listing(call.repo.reviews.filter(({ pull }) => pull === pullOf(call).number).map(reviewJson)),
  ],
  [
    'GET /commits/:sha/pulls',
    'pull_requests',
    ({ repo, params }) => new Listing(repo.pulls.filter((pull) => repo.mergeCommits.get(pull.number) === params[0])),
  ],
  [
    'GET /commits/:sha/status',
    'statuses',
    ({ repo, params }) =>
      new Listing(
        [...repo.statuses.values()].filter(({ sha }) => sha === params[0]).map(({ sha: _, ...status }) => status),
        'statuses',
      ),
  ],
  [
    'GET /commits/:sha/check-runs',
    'checks',
    ({ repo, params }) =>
      new Listing(
        repo.checkRuns
          .filter((run) => run.head_sha === params[0])
          .map(runJson)
          .toReversed(),
        'check_runs',
      ),
  ],
  [
    'POST /check-runs',
    'checks',
    (call) => changeRun(call, call.repo.newRun(call.actor.appId ?? refuse(403), call.actor.login.replace('[bot]', ''))),
  ],
  ['GET /check-runs/:id', 'checks', (call) => runJson(runOf(call))],
  ['PATCH /check-runs/:id', 'checks', (call) => changeRun(call, runOf(call))],
];
