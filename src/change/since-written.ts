// Whether the files that a task names have changed since the task was written.
import { codeDigest } from '../code/code-digest.js';
import { readText, type Snapshot } from '../git/snapshot.js';
import { filesMatching } from '../graph/governance.js';
import { oncePer } from '../model/collections.js';
import type { Node } from '../model/graph.js';
import { nameOf } from '../model/paths.js';
import type { ChangeSet } from './change-set.js';

const MOST_VERSIONS = 12;
const CUT_HISTORY =
  'The history is cut short, so ticked tasks were not compared with what changed since they were written.';

const commitsByFile = oncePer((_: ChangeSet) => new Map<string, Promise<{ commit: string; parent?: string }[]>>());

/** The commits that wrote a file, the newest first. */
async function commitsOf(change: ChangeSet, path: string): Promise<{ commit: string; parent?: string }[]> {
  const { repository, mergeBase } = change.history!;
  const question = ['log', '--first-parent', '--no-show-signature', `--max-count=${MOST_VERSIONS}`, '--format=%H %P'];
  const lines = (await repository.git([...question, mergeBase, '--', path])).split('\n').filter(Boolean);
  return lines.map((line) => ({ commit: line.split(' ')[0]!, parent: line.split(' ')[1] || undefined }));
}

/**
 * A task counts as written when its file first named one of its paths, so that rewording it restarts nothing.
 * Nothing, where the history does not tell: the task is new, as old as the repository, or came from another file.
 */
async function treeBefore(change: ChangeSet, task: Node): Promise<Snapshot | undefined> {
  const { path, codePaths = [] } = change.base.graph.get(change.idAtBase(task.id)) ?? {};
  if (!change.history || !path || codePaths.length === 0) return undefined;
  const { repository } = change.history;
  const known = commitsByFile(change);
  if (!known.has(path)) known.set(path, commitsOf(change, path));
  for (const { commit, parent } of await known.get(path)!) {
    if (!parent) {
      if ((await repository.git(['rev-parse', '--is-shallow-repository'])).trim() === 'true')
        change.notes.add(CUT_HISTORY);
      return undefined;
    }
    const tree = await repository.snapshot(parent);
    const text = await readText(tree, path);
    if (codePaths.some((written) => text?.includes(nameOf(written)))) continue;
    if (text !== undefined) return tree;
    const { files } = await repository.snapshot(commit);
    return [...tree.files.keys()].some((old) => !files.has(old) && nameOf(old) === nameOf(path)) ? undefined : tree;
  }
  return undefined;
}

async function hasSameCode(change: ChangeSet, paths: string[], then: Snapshot, now: Snapshot): Promise<boolean> {
  const edited = paths.filter((path) => then.files.get(path) !== now.files.get(path));
  const [before, after] = await Promise.all(
    [then, now].map(async (tree) => (await change.head.cache.parse(tree, edited, codeDigest)).values),
  );
  return edited.every((path) => before!.has(path) && before!.get(path) === after!.get(path));
}

/** The files that a task names, when each is there and none has changed in code since. Otherwise none. */
export async function untouchedFiles(change: ChangeSet, task: Node): Promise<string[]> {
  const { base, head, target } = change;
  const meant = (task.codePaths ?? []).map((written) => filesMatching(head, written));
  // A folder, or a file that is gone, may hide the work.
  if (meant.length === 0 || meant.some((paths) => paths.length === 0)) return [];
  const paths = meant.flat();
  if (!(await hasSameCode(change, paths, base.snapshot, head.snapshot))) return [];
  if (!(await hasSameCode(change, paths, base.snapshot, target.snapshot))) return [];
  const then = await treeBefore(change, task);
  return then && (await hasSameCode(change, paths, then, base.snapshot)) ? paths : [];
}
