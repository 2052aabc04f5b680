import { spawn, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, fstatSync, openSync, readFileSync, readSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CannotJudge } from '../model/errors.js';

export interface GitOptions {
  input?: string;
  /** The caller writes to its standard input, and ends it. */
  keepsInputOpen?: boolean;
  /** An open file that takes the place of its standard output. */
  output?: number;
  /** Added to the environment, which is where credentials belong: never in arguments. */
  env?: NodeJS.ProcessEnv;
  signal?: AbortSignal;
  /** Nobody named this folder as a repository, so git's own rules on finding one apply. */
  discovers?: boolean;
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

function isBare(dir: string): boolean {
  if (existsSync(join(dir, '.git')) || !existsSync(join(dir, 'HEAD'))) return false;
  try {
    return /^\s*bare\s*=\s*true/im.test(readFileSync(join(dir, 'config'), 'utf8'));
  } catch {
    return false;
  }
}

/** Starts git. `finished` rejects unless it exits with 0. */
export function startGit(
  dir: string,
  args: string[],
  { input, keepsInputOpen, output, env, signal, discovers }: GitOptions = {},
): { child: ChildProcess; finished: Promise<void> } {
  // Under `safe.bareRepository=explicit`, the default from Git 3, git refuses a bare repository that is not named.
  const place = !discovers && isBare(dir) ? ['-C', dir, '--git-dir=.'] : ['-C', dir];
  const child = spawn('git', [...place, ...args], {
    env: { ...process.env, ...INHERITED_LOCATIONS, ...QUIET_AND_LITERAL, ...env },
    signal,
    stdio: [input !== undefined || keepsInputOpen ? 'pipe' : 'ignore', output ?? 'pipe', 'pipe'],
  });
  const finished = new Promise<void>((resolve, reject) => {
    let stderr = '';
    child.stderr!.on('data', (chunk: Buffer) => (stderr = (stderr + chunk.toString()).slice(-4000)));
    child.on('error', (error: NodeJS.ErrnoException) => {
      // A helper of a git that was stopped would hold these open, and so keep us alive.
      child.stdout?.destroy();
      child.stderr!.destroy();
      reject(error.code === 'ENOENT' ? new CannotJudge('git is not installed, or is not on the PATH.') : error);
    });
    child.on('close', (code) => {
      const command = args.find((arg) => /^[a-z][a-z-]*$/.test(arg)) ?? '';
      if (code === 0) resolve();
      else reject(new GitFailure(code, stderr, command));
    });
  });
  // When git stops reading early, its exit code tells why.
  child.stdin?.on('error', () => {});
  if (!keepsInputOpen) child.stdin?.end(input);
  return { child, finished };
}

function namelessFile(): number | undefined {
  const path = join(tmpdir(), `intent-${randomUUID()}`);
  try {
    const file = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
    return file;
  } catch {
    return undefined;
  }
}

export async function git(dir: string, args: string[], options?: GitOptions): Promise<string> {
  const { child, finished } = startGit(dir, args, options);
  const chunks: Buffer[] = [];
  child.stdout!.on('data', (chunk: Buffer) => chunks.push(chunk));
  await finished;
  return Buffer.concat(chunks).toString('utf8');
}

/**
 * For a long answer that is wanted later. A pipe would hold git up whenever this process is busy, so it writes to a
 * file that has no name.
 */
export async function gitMeanwhile(dir: string, args: string[], options?: GitOptions): Promise<string> {
  const output = namelessFile();
  if (output === undefined) return git(dir, args, options);
  try {
    await startGit(dir, args, { ...options, output }).finished;
    const bytes = Buffer.allocUnsafe(fstatSync(output).size);
    return bytes.toString('utf8', 0, readSync(output, bytes, { position: 0 }));
  } catch (error) {
    // The disk may be full.
    if (error instanceof GitFailure) return await git(dir, args, options);
    throw error;
  } finally {
    closeSync(output);
  }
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
