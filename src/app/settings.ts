import { createPrivateKey } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import * as z from 'zod';
import { DEFAULT_API_URL } from '../github/client/api.js';
import { CannotJudge, messageOf } from '../model/errors.js';
import { LIMITS } from '../model/limits.js';
import { cacheDirOf } from '../review/load.js';

const whole = (least: number, fallback: number) => z.coerce.number().int().min(least).default(fallback);

const environmentSchema = z.object({
  APP_ID: z.string('is not set').regex(/^\d+$/, "must be the App's number"),
  WEBHOOK_SECRET: z.string('is not set, and without it anyone could send webhooks'),
  HOST: z.string().optional(),
  PORT: z.coerce.number().int().min(0).max(65_535).default(3000),
  REDIS_URL: z.url({ protocol: /^rediss?$/, error: 'must start with redis:// or rediss://' }).optional(),
  LOG_LEVEL: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  INTENT_ROLE: z.enum(['all', 'receiver', 'worker']).default('all'),
  INTENT_PROCESSES: whole(1, Math.max(2, Math.min(4, availableParallelism()))),
  INTENT_SWEEP_MINUTES: z.coerce.number().min(0).max(10_000).default(30),
  INTENT_REVIEW_SECONDS: whole(1, LIMITS.reviewSeconds),
  INTENT_FETCH_MEGABYTES: whole(1, LIMITS.fetchBytes / 2 ** 20),
  INTENT_FETCH_SECONDS: z.coerce.number().int().min(1).max(86_400).default(LIMITS.fetchSeconds),
});

export interface Settings {
  appId: number;
  privateKey: string;
  webhookSecret: string;
  host?: string;
  port: number;
  apiUrl: string;
  redisUrl?: string;
  cacheDir: string;
  logLevel: string;
  role: 'all' | 'receiver' | 'worker';
  /** How many reviews run at once. */
  processes: number;
  /** 0 switches the sweep off. */
  sweepMs: number;
  reviewMs: number;
  fetchBytes: number;
  fetchMs: number;
  /** The first pause before a request or a job is tried again. */
  retryMs: number;
  /** The pause between the writes of issues. */
  writeGapMs: number;
}

export function apiUrlOf({ GITHUB_API_URL, GHE_HOST }: NodeJS.ProcessEnv): string {
  const url = GITHUB_API_URL || (GHE_HOST ? `https://${GHE_HOST}/api/v3` : DEFAULT_API_URL);
  if (!/^https?:\/\//.test(url) || !URL.canParse(url)) throw new CannotJudge('GITHUB_API_URL must be an http(s) URL.');
  return url.replace(/\/$/, '');
}

/** People paste the key as it is, with `\n` for its line ends, or in base64. */
export function privateKeyOf({ PRIVATE_KEY, PRIVATE_KEY_PATH }: NodeJS.ProcessEnv): string {
  if (!PRIVATE_KEY && !PRIVATE_KEY_PATH) throw new CannotJudge('PRIVATE_KEY (or PRIVATE_KEY_PATH) is not set.');
  try {
    const text = PRIVATE_KEY || readFileSync(PRIVATE_KEY_PATH!, 'utf8');
    const pem = text.includes('-----BEGIN') ? text : Buffer.from(text, 'base64').toString();
    const key = createPrivateKey(pem.replaceAll('\\n', '\n').replace(/^[\s"']+|[\s"']+$/g, ''));
    return key.export({ type: 'pkcs8', format: 'pem' }).toString();
  } catch (error) {
    const name = PRIVATE_KEY ? 'PRIVATE_KEY' : 'PRIVATE_KEY_PATH';
    throw new CannotJudge(`${name} does not give the App's private key in PEM form: ${messageOf(error)}`);
  }
}

export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const result = environmentSchema.safeParse(
    Object.fromEntries(Object.entries(env).filter(([, value]) => value?.trim())),
  );
  if (!result.success) {
    const problems = result.error.issues.map(({ path, message }) => `${String(path[0])}: ${message}.`);
    throw new CannotJudge([...problems, '`intent serve --register URL` creates an App and its settings.'].join('\n'));
  }
  const values = result.data;
  if (values.INTENT_ROLE !== 'all' && !values.REDIS_URL) {
    throw new CannotJudge(`INTENT_ROLE=${values.INTENT_ROLE} needs REDIS_URL, to share a queue with the other role.`);
  }
  return {
    appId: Number(values.APP_ID),
    privateKey: privateKeyOf(env),
    webhookSecret: values.WEBHOOK_SECRET,
    host: values.HOST,
    port: values.PORT,
    apiUrl: apiUrlOf(env),
    redisUrl: values.REDIS_URL,
    cacheDir: resolve(cacheDirOf(env)),
    logLevel: values.LOG_LEVEL,
    role: values.INTENT_ROLE,
    processes: values.INTENT_PROCESSES,
    sweepMs: values.INTENT_SWEEP_MINUTES * 60_000,
    reviewMs: values.INTENT_REVIEW_SECONDS * 1000,
    fetchBytes: values.INTENT_FETCH_MEGABYTES * 2 ** 20,
    fetchMs: values.INTENT_FETCH_SECONDS * 1000,
    retryMs: 250,
    writeGapMs: 1000,
  };
}
