import { once } from 'node:events';
import { createServer, request as send } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { askModel } from '../../src/gates/model.js';
import { Mirror } from '../../src/git/fetch.js';
import { fetchByProxy } from '../../src/git/proxy.js';
import { intent } from '../support/cli.js';
import { HARMLESS } from '../support/github/example.js';
import { runAction } from '../support/github/run-action.js';
import { hosted } from '../support/github/scene.js';
import { tempDir } from '../support/repo.js';

afterEach(() => void vi.unstubAllEnvs());

/** A proxy in front of the stand-in alone. */
async function proxied() {
  const { github, repo } = await hosted();
  const paths: string[] = [];
  const server = createServer((request, response) => {
    const { pathname, search } = new URL(request.url!);
    paths.push(pathname);
    if (pathname === '/v1/messages') return void response.end('{"content":[{"text":"Yes."}]}');
    const onward = send(github.url + pathname + search, { method: request.method, headers: request.headers });
    request.pipe(onward).on('response', (reply) => reply.pipe(response.writeHead(reply.statusCode!, reply.headers)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const token = github.issueToken({ login: 'admin', owner: 'acme', permissions: { contents: 'read' } });
  server.on('connect', (request, socket) => {
    paths.push(`CONNECT ${request.url}`);
    socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  return { github, repo, paths, token, proxy: `127.0.0.1:${(server.address() as AddressInfo).port}` };
}

it("sends the built command's requests and fetches through HTTP_PROXY, unless NO_PROXY names the host", async () => {
  const { github, paths, token, proxy } = await proxied();
  const env = { GITHUB_API_URL: github.apiUrl, GITHUB_TOKEN: token, HTTP_PROXY: `http://${proxy}` };
  const run = (more = {}) => intent(['issues', 'SPEC-0404', '--github', 'acme/docks'], { env: { ...env, ...more } });
  expect((await run()).stderr).toMatch(/^intent: On `main` of acme\/docks: .*\n$/);
  expect(paths.splice(0)).toEqual(github.requests.map(({ path }) => path));
  expect((await run({ NO_PROXY: 'example.com,127.0.0.1' })).stderr).toContain('On `main`');
  expect(paths).toEqual([]);
});

it('sends a model and git the same way, with a proxy that is written without its scheme', async () => {
  const { github, repo, paths, token, proxy } = await proxied();
  vi.stubEnv('HTTP_PROXY', proxy);
  expect(await askModel({ api: 'anthropic', url: `${github.url}/v1`, name: 'any' }, '', '')).toBe('Yes.');
  await new Mirror(join(tempDir(), 'git'), { url: repo.json.clone_url, token: async () => token }).fetchBranches([
    'main',
  ]);
  expect(paths).toContain('/acme/docks.git/git-upload-pack');
});

it('asks the proxy for a tunnel to an HTTPS address', async () => {
  const { github, paths, proxy } = await proxied();
  vi.stubEnv('HTTPS_PROXY', proxy);
  await expect(fetchByProxy(github.url.replace('http:', 'https:'))).rejects.toThrow('fetch failed');
  expect(paths).toEqual([`CONNECT ${new URL(github.url).host}`]);
});

it("sends all of the Action's requests through it", async () => {
  const { github, repo, paths, proxy } = await proxied();
  repo.openPull(HARMLESS);
  expect((await runAction(github, repo, { env: { http_proxy: proxy } })).exit).toBe(0);
  expect(paths).toHaveLength(github.requests.length);
});
