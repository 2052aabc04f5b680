import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { startApp, type App, type AppParts } from '../../../src/app/app.js';
import { WEBHOOK_PATH } from '../../../src/app/manifest.js';
import { readSettings, type Settings } from '../../../src/app/settings.js';
import { analyseInProcess } from '../../../src/analysis/in-process.js';
import { INTENT_BIN } from '../cli.js';
import { tempDir } from '../repo.js';
import type { StandIn } from './stand-in.js';

export async function until(isDone: () => unknown, what = 'the condition', timeoutMs = 45_000): Promise<void> {
  const deadline = Date.now() + timeoutMs;
  while (!(await isDone())) {
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${what}.`);
    await sleep(10);
  }
}

export interface RunningApp extends App {
  url: string;
  cacheDir: string;
  logs: any[];
  /** Waits until every webhook is delivered and every job is done. */
  settled(): Promise<void>;
}

/** The App in this process, with short pauses. It reviews here too, unless `parts` says otherwise. */
export async function runApp(
  github: StandIn,
  overrides: Partial<Settings> = {},
  parts: AppParts = {},
): Promise<RunningApp> {
  const quick = { cacheDir: tempDir(), retryMs: 5, writeGapMs: 0, sweepMs: 0, logLevel: 'debug' };
  const settings = { ...readSettings(github.appEnv), ...quick, ...overrides };
  const logs: any[] = [];
  const logTo = { write: (line: string) => void logs.push(JSON.parse(line)) };
  const app = await startApp(settings, { logTo, analyst: analyseInProcess, ...parts });
  const url = `http://127.0.0.1:${app.port}`;
  if (settings.role !== 'worker') github.webhookUrl = url + WEBHOOK_PATH;
  const isIdle = async () => !github.isSending && (await app.queue.backlog()) === 0 && !github.isSending;
  return { ...app, url, logs, cacheDir: settings.cacheDir, settled: () => until(isIdle, 'the App to finish') };
}

export interface ServeProcess {
  child: ChildProcess;
  url: string;
  logs: any[];
  /** Returns the exit code. */
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

/** The built `intent serve`, as an operator runs it. */
export async function spawnServe(
  github: StandIn,
  env: NodeJS.ProcessEnv = {},
  bin = INTENT_BIN,
): Promise<ServeProcess> {
  const child = spawn(process.execPath, [bin, 'serve'], {
    cwd: tempDir(),
    env: { PATH: process.env.PATH, ...github.appEnv, INTENT_CACHE_DIR: tempDir(), ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const logs: any[] = [];
  createInterface(child.stdout).on('line', (line) => logs.push(JSON.parse(line)));
  const greeting = () => logs.find(({ msg }) => msg === 'listening');
  await until(() => greeting() ?? child.exitCode !== null, '`intent serve` to start');
  if (!greeting()) throw new Error('`intent serve` did not start. Has `npm run build` run?');
  const url = `http://127.0.0.1:${greeting().port}`;
  if (env.INTENT_ROLE !== 'worker') github.webhookUrl = url + WEBHOOK_PATH;
  async function stop(signal: NodeJS.Signals = 'SIGTERM') {
    child.kill(signal);
    return (await exited)[0];
  }
  return { child, url, logs, stop };
}
