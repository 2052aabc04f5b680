import type { Repository } from './repository.js';

export interface Commit {
  id: string;
  /** As `2025-01-31`. */
  date: string;
  message: string;
  /** Each file that it changed, with its blob id before that. The id is empty for a new file. */
  files: Map<string, string>;
}

export const MOST_COMMITS = 10_000;

/** The newest commits first, without merges. A plain folder has none. `grep` keeps those with a matching line. */
export async function readHistory(
  repository: Repository,
  { revision = 'HEAD', grep }: { revision?: string; grep?: string } = {},
): Promise<Commit[]> {
  const tip = repository.kind === 'folder' ? undefined : await repository.findCommit(revision);
  if (!tip) return [];
  const filter = grep ? ['--extended-regexp', '--regexp-ignore-case', `--grep=${grep}`] : [];
  const layout = ['-z', '--raw', '--root', '--no-abbrev', '--no-renames', '--no-show-signature', '--format=%H %cs %B'];
  const order = ['--no-merges', '--date-order', `--max-count=${MOST_COMMITS}`];
  const fields = (await repository.git(['log', ...layout, ...order, ...filter, tip, '--'])).split('\0');

  const commits: Commit[] = [];
  for (let at = 0; at < fields.length - 1; at++) {
    const field = fields[at]!.trimStart();
    if (field.startsWith(':')) {
      commits.at(-1)?.files.set(fields[++at]!, field.split(' ')[2]!.replace(/^0+$/, ''));
      continue;
    }
    const [head = '', id, date] = /^(\w+) (\S+) /.exec(field) ?? [];
    if (id) commits.push({ id, date: date!, message: field.slice(head.length), files: new Map() });
  }
  return commits;
}
