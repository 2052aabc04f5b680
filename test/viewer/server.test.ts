import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, describe, expect, it } from 'vitest';
import { edgeKey } from '../../src/viewer/data.js';
import { TestRepo } from '../support/repo.js';
import { bikeShare, config, RIDES_CODE, RIDES_SPEC } from '../support/review.js';
import { serve, UNCERTAIN_EDGE } from '../support/viewer.js';

const repo = new TestRepo(bikeShare);
repo.commit(UNCERTAIN_EDGE);
const server = await serve(repo.dir);
afterAll(() => server.close());

const CONFIRM = `confirm?key=${encodeURIComponent(edgeKey({ type: 'depends_on', src: 'COMP-payments', dst: 'COMP-stations' }))}`;
const { origin } = new URL(server.url);

function ask(path: string, headers = {}, method = 'GET', { url } = server) {
  return new Promise<{ status?: number; headers: object; body: string }>((resolve, reject) => {
    request(new URL(path, url), { method, headers }, (response) => {
      text(response).then((body) => resolve({ status: response.statusCode, headers: response.headers, body }), reject);
    })
      .on('error', reject)
      .end();
  });
}

describe("the viewer's server", () => {
  it('answers its own page, and shares with no other origin', async () => {
    const { status, headers, body } = await ask('map', { origin });
    expect([status, JSON.parse(body).revision]).toEqual([200, 'work tree']);
    expect(Object.keys(headers).join()).not.toContain('access-control');
    expect(headers).toMatchObject({ 'content-security-policy': "frame-ancestors 'none'" });
  });

  it.each([
    ['no secret', '/', {}, 'GET', 403],
    ['a wrong secret', `/${'x'.repeat(24)}/map`, {}, 'GET', 403],
    ['another host name', 'map', { host: 'localhost.other.test' }, 'GET', 403],
    ['another origin', 'map', { origin: 'http://127.0.0.1:1' }, 'GET', 403],
    ['a write from another origin', CONFIRM, { origin: 'null' }, 'POST', 403],
    ['a write with no origin', CONFIRM, {}, 'POST', 403],
    ['a write by GET', CONFIRM, { origin }, 'GET', 405],
    ['a preflight', CONFIRM, { origin }, 'OPTIONS', 405],
    ['an edge that is not uncertain', CONFIRM.replace('payments', 'rentals'), { origin }, 'POST', 409],
  ])('refuses %s', async (_, path, headers, method, status) => {
    expect((await ask(path, headers, method)).status).toBe(status);
    expect(repo.git('status', '--porcelain')).toBe('');
  });

  it('gives out the files of nodes, and no others', async () => {
    expect((await ask(`file?key=${RIDES_SPEC}`)).body).toContain('A rider takes a bike');
    for (const path of [RIDES_CODE, '.git/config', `../${RIDES_SPEC}`])
      expect((await ask(`file?key=${path}`)).body).toBe('null');
  });

  it('writes nothing while it shows a commit', async () => {
    const other = await serve(repo.dir, 'main~1..main');
    const { status } = await ask(CONFIRM, { origin: new URL(other.url).origin }, 'POST', other);
    await other.close();
    expect([status, repo.git('status', '--porcelain')]).toEqual([409, '']);
  });

  it('says why it cannot read the repository, and recovers', async () => {
    repo.commit(config('mode: ['));
    await ask('stamp');
    expect(await ask('map')).toMatchObject({ status: 500, body: expect.stringContaining('.intent/config.yaml:1') });
    repo.commit({ '.intent/config.yaml': null });
    await ask('stamp');
    expect((await ask('map')).status).toBe(200);
  });
});
