import { ACTIONS_APP_ID, Listing, refuse, timestamp, user, type Call, type Route } from './http.js';

function mintToken({ github, params, body }: Call): object {
  const [owner, installation] = [...github.installations].find(([, { id }]) => id === Number(params[0])) ?? refuse(404);
  const installed = github.repos.filter((repo) => repo.owner === owner && repo.isInstalled).map(({ id }) => id);
  if (body.repository_ids?.some((id: number) => !installed.includes(id))) {
    refuse(
      422,
      'There is at least one repository that does not exist or is not accessible to the parent installation.',
    );
  }
  const named = (name: string) => github.repos.find(({ fullName }) => fullName === `${owner}/${name}`) ?? refuse(422);
  const token = github.issueToken({
    login: `${github.slug}[bot]`,
    appId: github.appId,
    owner,
    repoIds: body.repository_ids ?? body.repositories?.map((name: string) => named(name).id),
    permissions: body.permissions ?? installation.permissions,
  });
  return { token, expires_at: timestamp(github.tokens.get(token)!.expires) };
}

function appJson({ github: { appId: id, slug, url, app } }: Call): object {
  return { id, slug, name: slug, html_url: `${url}/apps/${slug}`, permissions: app.permissions, events: app.events };
}

function installationOf({ github, params: [owner, name] }: Call): object {
  const repo = github.repos.find(({ fullName }) => fullName === `${owner}/${name}`);
  return repo?.isInstalled ? { ...github.installations.get(owner!), target_type: 'Organization' } : refuse(404);
}

function answerGraphql({ github, actor, body }: Call): object {
  if (!body.variables?.ids) return { data: { viewer: { login: actor.login } } };
  const comments = github.repos.flatMap((repo) => repo.comments);
  const nodes = body.variables.ids.map((id: string) => {
    const comment = comments.find((each) => each.node_id === id);
    return comment ? { id, lastEditedAt: comment.lastEditedAt ?? null } : null;
  });
  return { data: { nodes } };
}

export const APP_ROUTES: Route[] = [
  ['GET /rate_limit', '', () => ({})],
  ['GET /app', 'jwt', appJson],
  ['GET /app/hook/config', 'jwt', ({ github }) => ({ url: github.webhookUrl, content_type: 'json' })],
  [
    'GET /app/hook/deliveries',
    'jwt',
    ({ github: { app } }) => (app.lastDelivery === undefined ? [] : [{ status_code: app.lastDelivery }]),
  ],
  ['GET /repos/:owner/:name/installation', 'jwt', installationOf],
  [
    'GET /app/installations',
    'jwt',
    ({ github }) =>
      new Listing([...github.installations.values()].map((each) => ({ ...each, updated_at: each.created_at }))),
  ],
  ['POST /app/installations/:id/access_tokens', 'jwt', mintToken],
  [
    'POST /app-manifests/:code/conversions',
    '',
    ({ github, params }) => {
      if (params[0] !== 'good-code') refuse(404);
      const { appId: id, privateKey: pem, webhookSecret } = github;
      return { id, pem, webhook_secret: webhookSecret, html_url: `${github.url}/apps/${github.slug}` };
    },
  ],
];

const team = ({ github, params: [org, slug] }: Call) => github.teams.get(`${org}/${slug}`) ?? refuse(404);

export const ACCOUNT_ROUTES: Route[] = [
  [
    'GET /user',
    '',
    ({ actor }) => (actor.appId ? refuse(403, 'Resource not accessible by integration') : user(actor.login)),
  ],
  ['POST /graphql', '', answerGraphql],
  ['GET /apps/github-actions', '', () => ({ id: ACTIONS_APP_ID })],
  [
    'GET /installation/repositories',
    '',
    ({ github, actor }) => {
      const repos = github.repos.filter((repo) => repo.owner === actor.owner && repo.isInstalled);
      return new Listing(
        repos.map((repo) => repo.json),
        'repositories',
      );
    },
  ],
  [
    'GET /repositories/:id',
    '',
    ({ github, actor, params }) => github.visibleRepo(actor, ({ id }) => id === Number(params[0])).json,
  ],
  ['GET /orgs/:org/teams/:slug', 'members', (call) => team(call) && { slug: call.params[1] }],
  [
    'GET /orgs/:org/teams/:slug/memberships/:login',
    'members',
    (call) => ({ state: team(call)[call.params[2]!] ?? refuse(404) }),
  ],
];
