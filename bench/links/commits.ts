// Merged commits as questions: which requirements does this code touch?
import { ChangeSet } from '../../src/change/change-set.js';
import { isTestFile } from '../../src/code/file-roles.js';
import { isSourceFile } from '../../src/code/languages.js';
import { changedFiles } from '../../src/git/changes.js';
import { Repository } from '../../src/git/repository.js';
import { overlay } from '../../src/git/snapshot.js';
import type { Graph } from '../../src/graph/graph.js';
import { CannotJudge } from '../../src/model/errors.js';
import { ParseCache } from '../../src/parsing/parse-cache.js';
import { compare, IntentReader } from '../../src/review/compare.js';
import { loadIntent } from '../../src/review/load.js';
import { changeLinks, type ChangeLinks } from '../../src/trace/inferred/change-links.js';

const MOST_FILES = 40;
const MOST_EDITED = 6;
const FEWEST_REQUIREMENTS = 15;

/** The requirements that were there before, and that a commit edits or proposes to. */
function editedBetween(before: Graph, after: Graph): string[] {
  const deltasOf = (graph: Graph) => graph.ofType('spec').flatMap(({ deltas = [] }) => deltas);
  const old = new Set(deltasOf(before).map(({ target, text }) => target + text));
  const proposed = deltasOf(after).filter(
    ({ operation, target, text }) => operation === 'modified' && !old.has(target + text),
  );
  const rewritten = before
    .ofType('requirement')
    .filter(({ id, text }) => after.get(id) && after.get(id)!.text !== text);
  return [...new Set([...rewritten.map(({ id }) => id), ...proposed.map(({ target }) => target)])].filter((id) =>
    before.get(id),
  );
}

export class Clone {
  private readonly cache = new ParseCache();

  constructor(private readonly dir: string) {}

  /** The commits of the default branch, the newest first, that change some code and at least one spec. */
  async commitsWithSpecs(): Promise<string[]> {
    const repository = await Repository.open(this.dir);
    const log = await repository.git([
      'log',
      '--first-parent',
      '-m',
      '--min-parents=1',
      '--name-only',
      '--no-renames',
      '--format=%x00%H',
    ]);
    return log.split('\0').flatMap((entry) => {
      const [id = '', ...paths] = entry.split('\n').filter(Boolean);
      const code = paths.filter((path) => !/^openspec\/|\.md$/.test(path));
      const hasCode = code.length <= MOST_FILES && code.some((path) => isSourceFile(path) && !isTestFile(path));
      return hasCode && paths.some((path) => path.endsWith('/spec.md')) ? [id] : [];
    });
  }

  /** What the authors edited, where that is a fair question. */
  async editedBy(commit: string): Promise<string[] | undefined> {
    const repository = await Repository.open(this.dir);
    const graphAt = async (revision: string) =>
      (await loadIntent(await repository.snapshot(revision), { cache: this.cache })).graph;
    const [before, after] = [await graphAt(`${commit}^`), await graphAt(commit)];
    const edited = editedBetween(before, after);
    const isFair =
      edited.length > 0 && edited.length <= MOST_EDITED && before.ofType('requirement').length >= FEWEST_REQUIREMENTS;
    return isFair ? edited : undefined;
  }

  /** The evidence for a commit, with its specs and all other Markdown left as they were. */
  async linksOf(commit: string): Promise<ChangeLinks | undefined> {
    const repository = await Repository.open(this.dir);
    const mergeBase = await repository.resolve(`${commit}^`);
    const [base, whole] = [await repository.snapshot(mergeBase), await repository.snapshot(commit)];
    const paths = changedFiles(base, whole).flatMap(({ path }) => (/^openspec\/|\.mdx?$/.test(path) ? [] : path));
    const sides = { base, head: overlay(base, whole, paths), policy: base, target: base };
    const comparison = await compare(new IntentReader(this.cache, {}), sides, async () => {});
    const change = new ChangeSet(comparison, { title: '', body: '', branch: '' }, []);
    change.history = { repository, head: commit, target: mergeBase, mergeBase };
    return changeLinks(change).catch((error: unknown) => {
      // A snapshot of a repository may lack its largest files.
      if (error instanceof CannotJudge) return undefined;
      throw error;
    });
  }
}
