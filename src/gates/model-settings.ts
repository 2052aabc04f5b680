// The operator's model endpoint. Nothing in a repository can name or change it.
import { CannotJudge } from '../model/errors.js';

export interface ModelSettings {
  api: 'anthropic' | 'openai';
  /** Up to and with the version, as in `https://api.anthropic.com/v1`. */
  url: string;
  name: string;
  key?: string;
}

const DEFAULT_URLS = { anthropic: 'https://api.anthropic.com/v1', openai: 'https://api.openai.com/v1' };

export function modelFromEnv(env: NodeJS.ProcessEnv): ModelSettings | undefined {
  const { INTENT_MODEL: name, INTENT_MODEL_KEY: key, INTENT_MODEL_URL: url } = env;
  if (!name) return undefined;
  const api = env.INTENT_MODEL_API || (name.startsWith('claude') ? 'anthropic' : 'openai');
  if (api !== 'anthropic' && api !== 'openai') throw new CannotJudge('INTENT_MODEL_API must be anthropic or openai.');
  return { api, url: (url || DEFAULT_URLS[api]).replace(/\/+$/, ''), name, key: key || undefined };
}
