import type { Repository } from '../git/repository.js';
import type { Intent } from '../graph/intent.js';
import { CannotJudge } from '../model/errors.js';
import { loadFrom } from '../local/load.js';
import { openRepository } from './options.js';

/** For the commands that write files. */
export async function openForWriting(options: { repo?: string }): Promise<{ repository: Repository; intent: Intent }> {
  const repository = await openRepository(options);
  if (repository.kind === 'bare') throw new CannotJudge('A bare repository has no files to write to. Use a work tree.');
  return { repository, intent: await loadFrom(repository) };
}
