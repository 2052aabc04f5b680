// One question to the operator's model.
import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod';
import { fetchByProxy } from '../git/proxy.js';
import { CannotJudge } from '../model/errors.js';
import type { ModelSettings } from './model-settings.js';

/** For all attempts together. It must end before the App's limit on a review does. */
const TIME_OUT_SECONDS = 240;
const ATTEMPTS = 3;
const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 60_000;
const MOST_REPLY_TOKENS = 16_000;

const anthropicReply = z
  .object({ content: z.array(z.object({ text: z.string().optional() })), stop_reason: z.string().nullish() })
  .transform(({ content, stop_reason: stop }) => ({ text: content.map(({ text }) => text ?? '').join(''), stop }));

const choice = z.object({
  message: z.object({ content: z.string().nullish(), refusal: z.string().nullish() }),
  finish_reason: z.string().nullish(),
});

const openAiReply = z.object({ choices: z.array(choice).min(1) }).transform(({ choices }) => {
  const { message, finish_reason: stop } = choices[0]!;
  return { text: message.content ?? '', stop: message.refusal ? 'refusal' : stop };
});

const CUT_OFF = "the model's reply was cut off at its limit on tokens, which its thinking counts toward";

/** The ways in which a reply ends unfinished, in the words of both APIs. */
const STOPS = new Map([
  ['max_tokens', CUT_OFF],
  ['length', CUT_OFF],
  ['model_context_window_exceeded', "the request and the reply do not fit the model's context window"],
  ['refusal', 'the model refused to answer'],
  ['content_filter', "the endpoint's content filter stopped the reply"],
]);

/** Asking again would end the same way. */
export class ModelStopped extends CannotJudge {}

function requestFor({ api, name, key }: ModelSettings, system: string, user: string) {
  if (api === 'anthropic') {
    const headers = { 'anthropic-version': '2023-06-01', ...(key && { 'x-api-key': key }) };
    const body = { model: name, max_tokens: MOST_REPLY_TOKENS, system, messages: [{ role: 'user', content: user }] };
    return { path: '/messages', headers, body, reply: anthropicReply };
  }
  const messages = [
    { role: 'system', content: system },
    { role: 'user', content: user },
  ];
  return {
    path: '/chat/completions',
    headers: { ...(key && { authorization: `Bearer ${key}` }) },
    body: { model: name, messages },
    reply: openAiReply,
  };
}

/** The pause before another try, when the failure may pass. */
function pauseAfter(response: Response | undefined, attempt: number): number | undefined {
  if (response && response.status < 500 && ![408, 409, 429].includes(response.status)) return undefined;
  const asked = response?.headers.get('retry-after');
  const wait = asked ? (/^[\d.]+$/.test(asked) ? Number(asked) * 1000 : Date.parse(asked) - Date.now()) : NaN;
  return Number.isNaN(wait) ? FIRST_PAUSE_MS * 2 ** (attempt - 1) : Math.max(0, wait);
}

async function post(url: string, headers: object, body: object): Promise<unknown> {
  const deadline = Date.now() + TIME_OUT_SECONDS * 1000;
  const signal = AbortSignal.timeout(TIME_OUT_SECONDS * 1000);
  const request: RequestInit = {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify(body),
    redirect: 'error',
    signal,
  };
  for (let attempt = 1; ; attempt++) {
    const response = await fetchByProxy(url, request).catch((error: unknown) => {
      if (error instanceof CannotJudge) throw error;
      return undefined;
    });
    if (response?.ok) return response.json().catch(() => undefined);
    await response?.body?.cancel().catch(() => {});
    const pause = attempt < ATTEMPTS ? pauseAfter(response, attempt) : undefined;
    if (pause === undefined || pause > LONGEST_PAUSE_MS || Date.now() + pause > deadline) {
      throw new CannotJudge(`the model's endpoint ${response ? `answered ${response.status}` : 'did not answer'}`);
    }
    await sleep(pause);
  }
}

/** The text of the model's answer. An error never quotes the endpoint, which may echo the key. */
export async function askModel(model: ModelSettings, system: string, user: string): Promise<string> {
  const { path, headers, body, reply } = requestFor(model, system, user);
  const result = reply.safeParse(await post(model.url + path, headers, body));
  if (!result.success) throw new CannotJudge(`the model's endpoint did not answer as the ${model.api} API does`);
  const stop = STOPS.get(result.data.stop ?? '');
  if (stop) throw new ModelStopped(stop);
  return result.data.text;
}
