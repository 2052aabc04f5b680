import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

/** `null` deletes a file, and a function edits it. */
export type Files = Record<string, string | Buffer | null | ((text: string) => string)>;

export const PROJECT_ROOT = fileURLToPath(new URL('../..', import.meta.url));

let scratch: string | undefined;

export function removeTempDirs(): void {
  if (scratch) rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  scratch = undefined;
}
process.on('exit', removeTempDirs);

export function tempDir(): string {
  scratch ??= realpathSync(mkdtempSync(join(tmpdir(), 'intent-test-')));
  return mkdtempSync(join(scratch, 'dir-'));
}

/** The files of an example repository in `fixtures/`. */
export function fixture(name: string): Record<string, string> {
  const root = join(PROJECT_ROOT, 'fixtures', name);
  const files = readdirSync(root, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map((entry) => join(entry.parentPath, entry.name)).sort();
  return Object.fromEntries(paths.map((path) => [relative(root, path), readFileSync(path, 'utf8')]));
}

export const replacing = (from: string, to: string) => (text: string) => {
  if (!text.includes(from)) throw new Error(`The test expects "${from}" in the file that it edits.`);
  return text.split(from).join(to);
};

export const appending = (more: string) => (text: string) => text + more;

export const GIT_SETTINGS = {
  GIT_AUTHOR_NAME: 'Test',
  GIT_AUTHOR_EMAIL: 'test@example.com',
  GIT_COMMITTER_NAME: 'Test',
  GIT_COMMITTER_EMAIL: 'test@example.com',
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  // Each commit would start another process to look for housekeeping.
  GIT_CONFIG_PARAMETERS: "'maintenance.auto=false'",
};

// One shell for several commands, because starting a process from a large test worker is slow.
const COMMIT = 'git add --all --force && git commit --quiet --allow-empty --message "$1"';

/** A real git repository on branch `main`. */
export class TestRepo {
  readonly dir = tempDir();

  constructor(files?: Files) {
    const init = 'git init --quiet --initial-branch=main --template=';
    if (files) this.write(files);
    this.run('sh', ['-c', files ? `${init} && ${COMMIT}` : init, 'sh', 'First commit']);
  }

  git(...args: string[]): string {
    return this.run('git', args);
  }

  private run(program: string, args: string[]): string {
    const env = { ...process.env, ...GIT_SETTINGS };
    return execFileSync(program, args, { cwd: this.dir, env, encoding: 'utf8', stdio: 'pipe' }).trim();
  }

  write(files: Files): this {
    for (const [path, change] of Object.entries(files)) {
      const file = join(this.dir, path);
      mkdirSync(dirname(file), { recursive: true });
      if (change === null) rmSync(file);
      else writeFileSync(file, typeof change === 'function' ? change(readFileSync(file, 'utf8')) : change);
    }
    return this;
  }

  /** Returns the new commit's id. */
  commit(files: Files, message = 'Edit'): string {
    return this.write(files).run('sh', ['-c', `${COMMIT} && git rev-parse HEAD`, 'sh', message]);
  }

  /** Starts a branch from where we are. */
  branch(name: string): this {
    this.git('switch', '--quiet', '--create', name);
    return this;
  }

  switchTo(name: string): this {
    this.git('switch', '--quiet', name);
    return this;
  }
}

/** Moves the files whose paths start with `from`. */
export const moving = (files: Files, from: string, to: string, edit = (text: string) => text): Files =>
  Object.fromEntries(
    Object.entries(files)
      .filter(([path]) => path.startsWith(from))
      .flatMap(([path, text]) => [
        [path, null],
        [path.replace(from, to), edit(String(text))],
      ]),
  );
