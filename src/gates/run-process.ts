import { spawn } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';

export interface ProcessResult {
  ending: 'exit' | 'time-out' | 'no-start';
  /** The exit code, the signal, or why it did not start. */
  code: number | string;
  /** The end of what it printed, on both streams. */
  output: string;
}

const KEPT_CHARACTERS = 64_000;
const DRAIN_MILLISECONDS = 500;

const CREDENTIAL =
  /^(?:(?:GITHUB|GH|GH_ENTERPRISE)_TOKEN|INPUT_.*(?:TOKEN|KEY)|ACTIONS_.*TOKEN|PRIVATE_KEY|WEBHOOK_SECRET|REDIS_URL|INTENT_MODEL_KEY|GIT_CONFIG_VALUE_\d+)$/i;
// Through the runner's files, a command could set our outputs or the environment of later steps.
const OTHER_WITHHELD =
  /^(?:INPUT_|ACTIONS_|GIT_CONFIG_(?:COUNT|KEY_)|GITHUB_(?:OUTPUT|ENV|PATH|STATE|STEP_SUMMARY)$|APP_ID$|PRIVATE_KEY_PATH$)/i;

export const ownCredentials = (): string[] =>
  Object.entries(process.env).flatMap(([name, value]) => (CREDENTIAL.test(name) && value ? [value] : []));

/** Our environment without our tokens, under whatever name they are passed. */
function safeEnvironment(): NodeJS.ProcessEnv {
  const credentials = ownCredentials().filter((value) => value.length >= 8);
  const isSafe = ([name, value = '']: [string, string | undefined]): boolean =>
    !CREDENTIAL.test(name) &&
    !OTHER_WITHHELD.test(name) &&
    !credentials.some((credential) => value.includes(credential));
  return Object.fromEntries(Object.entries(process.env).filter(isSafe));
}

/** Runs a program with no shell. When it ends or runs out of time, so does everything that it started. */
export function runProcess([program, ...args]: string[], cwd: string, seconds: number): Promise<ProcessResult> {
  const hasGroups = process.platform !== 'win32';
  const child = spawn(program!, args, {
    cwd,
    env: safeEnvironment(),
    detached: hasGroups,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  let isLate = false;
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (chunk: string) => (output = (output + chunk).slice(-KEPT_CHARACTERS)));
  }

  const killAll = (): void => {
    try {
      if (child.pid) process.kill(hasGroups ? -child.pid : child.pid, 'SIGKILL');
    } catch {
      // Nothing was left.
    }
  };
  // In a group of its own, it would not hear a Ctrl-C.
  const passOn = (signal: NodeJS.Signals): void => {
    killAll();
    process.kill(process.pid, signal);
  };
  process.once('SIGINT', passOn).once('SIGTERM', passOn);
  const timer = setTimeout(() => {
    isLate = true;
    killAll();
  }, seconds * 1000);

  return new Promise((resolve) => {
    const finish = (ending: ProcessResult['ending'], code: number | string): void => {
      clearTimeout(timer);
      process.off('SIGINT', passOn).off('SIGTERM', passOn);
      resolve({ ending, code, output: stripVTControlCharacters(output).replace(/\r\n?/g, '\n') });
    };
    child.on('error', (error: NodeJS.ErrnoException) => finish('no-start', error.code ?? error.message));
    child.on('close', (code, signal) => finish(isLate ? 'time-out' : 'exit', code ?? signal ?? 'unknown'));
    child.on('exit', () => {
      killAll();
      // A process that left the group may hold the pipes open for ever.
      setTimeout(() => [child.stdout, child.stderr].forEach((stream) => stream.destroy()), DRAIN_MILLISECONDS).unref();
    });
  });
}
