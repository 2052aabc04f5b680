// The operator's model endpoint. Nothing in a repository can name or change it.
import * as z from 'zod';
import { CannotJudge } from '../model/errors.js';

export interface ModelSettings {
  api: 'anthropic' | 'openai';
  /** Up to and with the version, as in `https://api.anthropic.com/v1`. */
  url: string;
  name: string;
  key?: string;
}

const TIME_OUT_SECONDS = 120;
const MOST_REPLY_TOKENS = 4000;
const DEFAULT_URLS = { anthropic: 'https://api.anthropic.com/v1', openai: 'https://api.openai.com/v1' };

export function modelFromEnv(env: NodeJS.ProcessEnv): ModelSettings | undefined {
  const { INTENT_MODEL: name, INTENT_MODEL_KEY: key, INTENT_MODEL_URL: url } = env;
  if (!name) return undefined;
  const api = env.INTENT_MODEL_API || (name.startsWith('claude') ? 'anthropic' : 'openai');
  if (api !== 'anthropic' && api !== 'openai') throw new CannotJudge('INTENT_MODEL_API must be anthropic or openai.');
  return { api, url: (url || DEFAULT_URLS[api]).replace(/\/+$/, ''), name, key: key || undefined };
}

const anthropicReply = z
  .object({ content: z.array(z.object({ text: z.string().optional() })) })
  .transform(({ content }) => content.map(({ text }) => text ?? '').join(''));

const openAiReply = z
  .object({ choices: z.array(z.object({ message: z.object({ content: z.string() }) })).min(1) })
  .transform(({ choices }) => choices[0]!.message.content);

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

/** The text of the model's answer. An error never quotes the endpoint, which may echo the key. */
export async function askModel(model: ModelSettings, system: string, user: string): Promise<string> {
  const { path, headers, body, reply } = requestFor(model, system, user);
  const response = await fetch(model.url + path, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify(body),
    redirect: 'error',
    signal: AbortSignal.timeout(TIME_OUT_SECONDS * 1000),
  }).catch(() => {
    throw new CannotJudge("the model's endpoint did not answer");
  });
  if (!response.ok) throw new CannotJudge(`the model's endpoint answered ${response.status}`);
  const result = reply.safeParse(await response.json().catch(() => undefined));
  if (!result.success) throw new CannotJudge(`the model's endpoint did not answer as the ${model.api} API does`);
  return result.data;
}
