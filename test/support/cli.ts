import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { PROJECT_ROOT, tempDir } from './repo.js';

export const INTENT_BIN = join(PROJECT_ROOT, 'dist/intent.cjs');

export interface CliResult {
  exit: number;
  stdout: string;
  stderr: string;
}

/** Runs the built command. */
export function intent(args: string[], options: { cwd?: string; env?: NodeJS.ProcessEnv } = {}): Promise<CliResult> {
  const env = { ...process.env, INTENT_CACHE_DIR: tempDir(), ...options.env };
  return new Promise((resolve) => {
    const settings = { cwd: options.cwd, env, maxBuffer: 2 ** 28 };
    execFile(process.execPath, [INTENT_BIN, ...args], settings, (error, stdout, stderr) => {
      resolve({ exit: error ? Number(error.code ?? -1) : 0, stdout, stderr });
    });
  });
}
