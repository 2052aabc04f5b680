import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { CannotJudge } from '../model/errors.js';

export interface GitOptions {
  input?: string;
  /** The caller writes to its standard input, and ends it. */
  keepsInputOpen?: boolean;
  /** Added to the environment, which is where credentials belong: never in arguments. */
  env?: NodeJS.ProcessEnv;
  signal?: AbortSignal;
}

export class GitFailure extends CannotJudge {
  constructor(
    readonly exitCode: number | null,
    readonly stderr: string,
    command: string,
  ) {
    super(`git ${command} failed: ${stderr.trim().split('\n').at(-1) || `exit ${exitCode}`}`);
  }
}

// A hook sets these for its own repository, and they would override the folder that we name.
const INHERITED_LOCATIONS = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
const QUIET_AND_LITERAL = {
  GIT_TERMINAL_PROMPT: '0',
  GIT_OPTIONAL_LOCKS: '0',
  GIT_NO_REPLACE_OBJECTS: '1',
  GIT_LITERAL_PATHSPECS: '1',
  LC_ALL: 'C',
};

/** Starts git. `finished` rejects unless it exits with 0. */
export function startGit(
  dir: string,
  args: string[],
  { input, keepsInputOpen, env, signal }: GitOptions = {},
): { child: ChildProcessWithoutNullStreams; finished: Promise<void> } {
  const child = spawn('git', ['-C', dir, ...args], {
    env: { ...process.env, ...INHERITED_LOCATIONS, ...QUIET_AND_LITERAL, ...env },
    signal,
  });
  const finished = new Promise<void>((resolve, reject) => {
    let stderr = '';
    child.stderr.on('data', (chunk: Buffer) => (stderr = (stderr + chunk.toString()).slice(-4000)));
    child.on('error', (error: NodeJS.ErrnoException) => {
      reject(error.code === 'ENOENT' ? new CannotJudge('git is not installed, or is not on the PATH.') : error);
    });
    child.on('close', (code) => {
      const command = args.find((arg) => /^[a-z][a-z-]*$/.test(arg)) ?? '';
      if (code === 0) resolve();
      else reject(new GitFailure(code, stderr, command));
    });
  });
  // When git stops reading early, its exit code tells why.
  child.stdin.on('error', () => {});
  if (!keepsInputOpen) child.stdin.end(input);
  return { child, finished };
}

export async function git(dir: string, args: string[], options?: GitOptions): Promise<string> {
  const { child, finished } = startGit(dir, args, options);
  const chunks: Buffer[] = [];
  child.stdout.on('data', (chunk: Buffer) => chunks.push(chunk));
  await finished;
  return Buffer.concat(chunks).toString('utf8');
}

/** For questions that git answers with "no" by failing. */
export async function gitOrNothing(dir: string, args: string[], options?: GitOptions): Promise<string | undefined> {
  try {
    return (await git(dir, args, options)).trimEnd();
  } catch (error) {
    if (error instanceof GitFailure) return undefined;
    throw error;
  }
}

/** The records of output made with `-z`. */
export const records = (output: string): string[] => output.split('\0').slice(0, -1);
