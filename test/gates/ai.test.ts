import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { modelFromEnv } from '../../src/gates/model-settings.js';
import { bakery, OVEN_SPEC } from '../support/bakery.js';
import { replacing, type Files } from '../support/repo.js';
import { bikeShare, gateFile, gateFindings, gateStatus, reviewOf, RIDES_CODE } from '../support/review.js';

const base = { ...bikeShare, ...gateFile('COMP-rentals', { kind: 'ai', prompt: 'Mind the limits.' }) };
const edit = { [RIDES_CODE]: replacing('bikesOut >=', 'bikesOut >') };
const met = { criterion: 'SPEC-0001#AC-1', verdict: 'not_affected' };
const violated = {
  criterion: 'SPEC-0001#AC-2',
  verdict: 'violated',
  reason: 'It allows a third bike.',
  path: RIDES_CODE,
  line: 7,
};

/** Reviews with a stand-in for the model that gives `answer`, or that status. */
async function askWith(answer: object | string | number, api = 'anthropic', head: Files = edit, files: Files = base) {
  const requests: { url?: string; headers: IncomingHttpHeaders; body: string }[] = [];
  const server = createServer((request, response) => {
    void text(request).then((body) => {
      requests.push({ url: request.url, headers: request.headers, body });
      const content = typeof answer === 'string' ? answer : `\`\`\`json\n${JSON.stringify(answer)}\n\`\`\``;
      response.statusCode = typeof answer === 'number' ? answer : 200;
      response.end(
        JSON.stringify(
          api === 'anthropic'
            ? { content: [{ type: 'text', text: content }] }
            : { choices: [{ message: { content } }] },
        ),
      );
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`;
  const model = modelFromEnv({
    INTENT_MODEL: 'any',
    INTENT_MODEL_API: api,
    INTENT_MODEL_URL: url,
    INTENT_MODEL_KEY: 'made-up-key',
  });
  return { report: await reviewOf({ base: files, head, model, body: 'SPEC-0001' }), requests };
}

it.each([
  ['anthropic', '/v1/messages', { 'x-api-key': 'made-up-key' }],
  ['openai', '/v1/chat/completions', { authorization: 'Bearer made-up-key' }],
])("reports a violation as a model's opinion, through the %s API", async (api, url, headers) => {
  const { report, requests } = await askWith({ verdicts: [met, violated] }, api);
  expect(requests).toMatchObject([
    { url, headers, body: expect.stringMatching(/Mind the limits[^]*at most 2 bikes[^]*7 \+ {2}if \(bikesOut > /) },
  ]);
  expect(gateFindings(report)).toMatchObject([
    { path: RIDES_CODE, line: 7, message: expect.stringContaining("In a model's opinion") },
  ]);
});

it('passes when every criterion holds, and never sends a secret', async () => {
  const token = ['ghs', 'Tr4'.repeat(12)].join('_');
  const { report, requests } = await askWith({ verdicts: [met, { ...violated, verdict: 'met' }] }, 'anthropic', {
    [RIDES_CODE]: `use('${token}');\n`,
  });
  expect(gateStatus(report)).toBe('pass');
  expect(requests[0]!.body).toContain("use('[hidden]')");
});

it.each([
  ['prose', 'Looks good to me.'],
  ['a criterion left out', { verdicts: [met] }],
  ['a line outside the diff', { verdicts: [met, { ...violated, line: 400 }] }],
  ['a refusal', 403],
])('is an error on %s', async (_, answer) => {
  expect(gateStatus((await askWith(answer)).report)).toBe('error');
});

it('is an error with no model, and sends nothing past its budget', async () => {
  expect(gateStatus(await reviewOf({ base, head: edit }))).toBe('error');
  const { report, requests } = await askWith({}, 'anthropic', {
    'services/rentals/big.txt': `${'word '.repeat(30_000)}\n`,
  });
  expect([gateStatus(report), requests]).toEqual(['error', []]);
});

describe('a guessed criterion never blocks', () => {
  const untagged = { ...bakery, ...gateFile([{ path: 'src/**' }], { kind: 'ai' }) };
  const steam = { 'src/steam.ts': replacing('door.shut', 'door.shut === true') };

  it('where the model fails', async () => {
    const { report, requests } = await askWith(403, 'anthropic', steam, untagged);
    expect(requests).toMatchObject([{ body: expect.stringContaining('Steam burst') }]);
    expect(gateStatus(report)).toBe('pass');
    expect(report.notes.join()).toContain('only guessed criteria');
  });

  it('where it would pass the budget', async () => {
    const long = bakery[OVEN_SPEC].replace('door shuts.', `door shuts. ${'So it is. '.repeat(13_000)}`);
    const { report, requests } = await askWith({}, 'anthropic', steam, { ...untagged, [OVEN_SPEC]: long });
    expect(report.touched[0]!.confidence).toBeGreaterThan(0.5);
    expect([gateStatus(report), requests]).toEqual(['pass', []]);
  });
});
