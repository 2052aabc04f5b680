import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { askModel } from '../../src/gates/model.js';
import type { ModelSettings } from '../../src/gates/model-settings.js';

const YES = { content: [{ text: 'Yes.' }], stop_reason: 'end_turn' };

/** An endpoint that gives these replies in turn. A number is a status, with `retryAfter`. */
async function ask(api: ModelSettings['api'], replies: (object | number)[], retryAfter = '0') {
  const server = createServer((_request, response) => {
    const reply = replies.shift();
    if (typeof reply === 'number') response.writeHead(reply, { 'retry-after': retryAfter }).end();
    else response.end(JSON.stringify(reply));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return askModel({ api, name: 'any', url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` }, '', '');
}

it.each([
  ['anthropic', { ...YES, stop_reason: 'max_tokens' }, 'cut off'],
  ['anthropic', { content: [], stop_reason: 'refusal' }, 'refused'],
  ['anthropic', { ...YES, stop_reason: 'model_context_window_exceeded' }, 'context window'],
  ['openai', { choices: [{ message: { content: '{"verd' }, finish_reason: 'length' }] }, 'cut off'],
  ['openai', { choices: [{ message: { content: null }, finish_reason: 'content_filter' }] }, 'content filter'],
  ['openai', { choices: [{ message: { content: null, refusal: 'No.' }, finish_reason: 'stop' }] }, 'refused'],
] as const)('names the stop of %s: %j', async (api, reply, words) => {
  await expect(ask(api, [reply])).rejects.toThrow(words);
});

it('tries twice more after an overload, and not after a refusal or when told to wait long', async () => {
  expect(await ask('anthropic', [529, 429, YES])).toBe('Yes.');
  await expect(ask('anthropic', [500, 502, 503, YES])).rejects.toThrow('answered 503');
  await expect(ask('anthropic', [401, YES])).rejects.toThrow('answered 401');
  await expect(ask('anthropic', [429, YES], '3600')).rejects.toThrow('answered 429');
});
