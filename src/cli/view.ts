// `intent view`. It loads on first use.
import { resolve } from 'node:path';
import type { CheckOptions } from '../local/check.js';
import { openViewedState } from '../viewer/open.js';
import { exportViewer } from '../viewer/export.js';
import { serveViewer } from '../viewer/server.js';
import { openRepository, type CommonOptions } from './options.js';
import { print, printJson, printNote, saveFile, showProgress } from './output.js';

export interface ViewOptions extends CommonOptions, Pick<CheckOptions, 'title' | 'junit'> {
  out?: string;
  port?: number;
}

export async function view(range: string | undefined, options: ViewOptions): Promise<void> {
  const repository = await openRepository(options);
  const open = () => openViewedState(repository, range, { title: options.title, junit: options.junit });
  const isJson = options.format === 'json';
  if (options.out !== undefined) {
    const path = resolve(options.out);
    showProgress('Reading the specs and the code…');
    saveFile(path, await exportViewer(await open()));
    return isJson ? printJson({ path }) : print(path);
  }
  const server = await serveViewer(repository, open, options.port);
  const url = `${server.url}${range === undefined ? '' : '#/review'}`;
  printNote('Open this address in a browser. The page follows your edits. Press Ctrl+C to stop.');
  return isJson ? printJson({ url }) : print(url);
}
