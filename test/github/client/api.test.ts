import nock from 'nock';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import * as z from 'zod';
import { Api } from '../../../src/github/client/api.js';
import { RateLimited, reasonForUsers } from '../../../src/github/client/errors.js';
import { ownerOfToken } from '../../../src/github/client/identity.js';

const URL = 'http://127.0.0.1:9999';
const client = (baseUrl = URL) => new Api({ baseUrl, token: async () => 'ghs_1_a.b-c', patienceMs: 1500, retryMs: 1 });
const thing = z.object({ id: z.number() });

beforeAll(() => nock.disableNetConnect());
afterEach(() => nock.cleanAll());
afterAll(() => nock.restore());

it('pins the API version, and reads again after a broken connection or a page of HTML', async () => {
  const server = nock(URL, { reqheaders: { 'x-github-api-version': '2022-11-28' } });
  server.get('/a').replyWithError('socket hang up').get('/a').reply(502, '<html>').get('/a').reply(200, { id: 1 });
  expect(await client().get(thing, '/a')).toEqual({ id: 1 });
});

it('takes a reply of the wrong shape for a failure, never for an empty list', async () => {
  nock(URL).get('/a').query(true).times(4).reply(200, '<html>A proxy</html>');
  await expect(client().list(thing, '/a')).rejects.toThrow('cannot be read');
});

it('follows a cursor to the next page, but not to another server', async () => {
  const link = '<http://127.0.0.2/elsewhere?after=x>; rel="next"';
  nock(URL)
    .get('/a?per_page=100')
    .reply(200, [{ id: 1 }], { link })
    .get('/a?per_page=100&after=x')
    .reply(200, [{ id: 2 }]);
  expect(await client().list(thing, '/a')).toEqual([{ id: 1 }, { id: 2 }]);
});

it('repeats a create only when it did not happen', async () => {
  nock(URL).post('/a').reply(502).post('/a').reply(500);
  const looks = [undefined, { id: 7 }];
  expect(await client().writeOnce(thing, ['POST', '/a', {}], async () => looks.shift())).toEqual({ id: 7 });
  expect(nock.isDone()).toBe(true);
});

it('waits out a short rate limit, and hands a long one back without asking again', async () => {
  nock(URL).get('/a').reply(429, {}, { 'retry-after': '0' }).get('/a').reply(200, { id: 1 });
  expect(await client().get(thing, '/a')).toEqual({ id: 1 });
  nock(URL).get('/a').reply(403, { message: 'You have exceeded a secondary rate limit' });
  const api = client();
  await expect(api.get(thing, '/a')).rejects.toSatisfy(
    (error) => error instanceof RateLimited && error.waitMs > 55_000,
  );
  await expect(api.under('/b').get(thing, '')).rejects.toThrow(RateLimited);
});

it('shows no token that a reply echoes', async () => {
  nock(URL).get('/a').reply(400, { message: 'ghs_1_a.b-c is wrong' });
  expect(await client().get(thing, '/a').catch(reasonForUsers)).toMatch(/: \[token\] is wrong$/);
});

it("asks Enterprise Server's GraphQL whose token it is, and else takes it for a workflow's", async () => {
  const viewer = { data: { viewer: { login: 'deployer' } } };
  nock(URL)
    .get('/api/v3/user')
    .twice()
    .reply(403)
    .post('/api/graphql')
    .reply(200, viewer)
    .post('/api/graphql')
    .reply(404);
  expect(await ownerOfToken(client(`${URL}/api/v3`))).toEqual({ login: 'deployer[bot]' });
  expect(await ownerOfToken(client(`${URL}/api/v3`))).toEqual({ login: 'github-actions[bot]', isGuess: true });
});
