// `intent view`. It loads on first use.
import { writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Repository } from '../git/repository.js';
import { CannotJudge, messageOf } from '../model/errors.js';
import { reviewChange } from '../review/review.js';
import { asUnavailable, type Subject } from './atlas.js';
import { exportViewer } from './export.js';
import { serveViewer } from './server.js';
import { reviewInputOf, type CheckOptions } from '../cli/commands/check.js';
import { loadFrom } from '../cli/load.js';
import { openRepository, type CommonOptions } from '../cli/options.js';
import { print, printJson, printNote } from '../cli/output.js';

export interface ViewOptions extends CommonOptions, Pick<CheckOptions, 'title'> {
  out?: string;
  port?: number;
}

/** With no range named, a repository that cannot be reviewed, such as a plain folder, still has a map. */
export async function openSubject(repository: Repository, range?: string, title?: string): Promise<Subject> {
  const place = { name: basename(repository.dir), repository };
  try {
    return { ...place, ...(await reviewChange(await reviewInputOf(repository, range, { title }))) };
  } catch (error) {
    if (range !== undefined) throw error;
    return { ...place, ...asUnavailable(error), intent: await loadFrom(repository) };
  }
}

function save(file: string, html: string): void {
  try {
    writeFileSync(file, html);
  } catch (error) {
    throw new CannotJudge(`${file} cannot be written: ${messageOf(error)}.`);
  }
}

export async function view(range: string | undefined, options: ViewOptions): Promise<void> {
  const repository = await openRepository(options);
  const open = (): Promise<Subject> => openSubject(repository, range, options.title);
  const isJson = options.format === 'json';
  if (options.out !== undefined) {
    const path = resolve(options.out);
    save(path, await exportViewer(await open()));
    return isJson ? printJson({ path }) : print(path);
  }
  const server = await serveViewer(repository, open, options.port);
  const url = `${server.url}${range === undefined ? '' : '#/review'}`;
  printNote('Open this address in a browser. The page follows your edits. Press Ctrl+C to stop.');
  return isJson ? printJson({ url }) : print(url);
}
