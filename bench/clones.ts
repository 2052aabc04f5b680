// Benchmarks reach no network, so those that need public repositories are pointed at clones.
import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** The clone of `OWNER/NAME` in the folder that `INTENT_CLONES` names: `OWNER+NAME`, or `repo` inside that. */
export function cloneOf(repository: string): string | undefined {
  const folder = join(process.env.INTENT_CLONES ?? '', repository.replace('/', '+'));
  if (process.env.INTENT_CLONES && existsSync(folder))
    return existsSync(join(folder, 'repo/HEAD')) ? join(folder, 'repo') : folder;
  console.log(
    `  Left out: ${repository}. Clone it as ${repository.replace('/', '+')} into a folder, and name that in INTENT_CLONES.`,
  );
  return undefined;
}
