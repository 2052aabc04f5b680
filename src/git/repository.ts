import { realpathSync, statSync } from 'node:fs';
import { unique } from '../model/collections.js';
import { CannotJudge } from '../model/errors.js';
import { quoted } from '../model/finding.js';
import { BlobReader } from './blobs.js';
import { folderSnapshot, refuseHugeTree } from './folder.js';
import { git, GitFailure, gitMeanwhile, gitOrNothing, records, type GitOptions } from './run.js';
import type { Snapshot } from './snapshot.js';
import { withLinksFollowed } from './symbolic-links.js';
import { isSubmodule, parseTree, patchTree, type Listing } from './tree.js';
import { workTreeSnapshot } from './work-tree.js';

export interface RepositoryOptions extends Pick<GitOptions, 'env' | 'signal'> {
  /** Runs before each batch is read. A blobless clone uses it to fetch what it lacks in one request. */
  beforeRead?: (blobIds: string[]) => Promise<void>;
}

// No system makes a longer one.
const LONGEST_LINK = 4096;
const USUAL_DEFAULT_BRANCHES = ['origin/HEAD', 'origin/main', 'origin/master', 'main', 'master', 'trunk'];

/** `:/text` finds a commit by its message, and takes all that follows for the text. */
const isSearch = (revision: string): boolean => revision.startsWith(':/');

/** A work tree, a bare repository or a plain folder. */
export class Repository {
  private readonly snapshots = new Map<string, Promise<Snapshot>>();
  /** The first commit that was asked for, before its links are followed. */
  private first?: { commit: string; tree: Promise<Snapshot> };
  private readonly blobs: BlobReader;
  private readonly announced: string[][] = [];
  private announcing?: Promise<void>;

  private constructor(
    /** The top of the work tree, the bare repository, or the folder. */
    readonly dir: string,
    readonly kind: 'work-tree' | 'bare' | 'folder',
    private readonly options: RepositoryOptions,
    readonly isShallow = false,
  ) {
    this.blobs = new BlobReader(dir, options);
  }

  /** A folder inside a work tree counts as a plain folder, unless `findRoot` asks for the repository around it. */
  static async open(dir: string, options: RepositoryOptions & { findRoot?: boolean } = {}): Promise<Repository> {
    if (!statSync(dir, { throwIfNoEntry: false })?.isDirectory()) throw new CannotJudge(`${dir} is not a folder.`);
    const real = realpathSync.native(dir);
    try {
      const question = ['rev-parse', '--is-shallow-repository', '--is-inside-work-tree', '--git-dir', '--show-cdup'];
      const answer = await git(real, question, { ...options, discovers: options.findRoot });
      const [shallow, inWorkTree, gitDir, toRoot = ''] = answer.split('\n');
      const isShallow = shallow === 'true';
      if (inWorkTree !== 'true') return new Repository(real, gitDir === '.' ? 'bare' : 'folder', options, isShallow);
      if (toRoot && !options.findRoot) return new Repository(real, 'folder', options);
      return new Repository(realpathSync.native(`${real}/${toRoot}`), 'work-tree', options, isShallow);
    } catch (error) {
      const isPlainFolder = error instanceof GitFailure && error.stderr.includes('not a git repository');
      if (!isPlainFolder) throw error;
      return new Repository(real, 'folder', options);
    }
  }

  /** Runs git here. Anything in `args` that comes from outside must follow `--end-of-options` or `--`. */
  git(args: string[], input?: string): Promise<string> {
    this.requireHistory();
    return git(this.dir, args, { ...this.options, input });
  }

  /** The same, for a long answer that is wanted later. */
  gitMeanwhile(args: string[]): Promise<string> {
    this.requireHistory();
    return gitMeanwhile(this.dir, args, this.options);
  }

  async findCommit(revision: string): Promise<string | undefined> {
    this.requireHistory();
    if (revision.startsWith('^')) return undefined;
    const name = isSearch(revision) ? revision : `${revision}^{commit}`;
    return this.ask(['rev-parse', '--verify', '--quiet', '--end-of-options', name]);
  }

  async resolve(revision: string): Promise<string> {
    const commit = await this.findCommit(revision);
    if (commit) return commit;
    throw new CannotJudge(`There is no commit ${quoted(revision)} in this repository. Check the name, or fetch it.`);
  }

  /** Both arguments are commit ids. */
  findMergeBase(a: string, b: string): Promise<string | undefined> {
    return this.ask(['merge-base', '--end-of-options', a, b]);
  }

  /** The commits of two revisions and their merge base, from one process. Nothing if any of the three is missing. */
  async findFork(base: string, head: string): Promise<{ base: string; head: string; mergeBase: string } | undefined> {
    this.requireHistory();
    if (isSearch(base) || isSearch(head)) {
      const [from, to] = await Promise.all([this.findCommit(base), this.findCommit(head)]);
      return from && to ? this.findFork(from, to) : undefined;
    }
    if (base.includes('..') || head.includes('..')) return undefined;
    const range = `${base}^{commit}...${head}^{commit}`;
    const answer = await this.ask(['rev-parse', '--revs-only', '--end-of-options', range, '--']);
    const found = /^([\da-f]+)\n([\da-f]+)\n\^([\da-f]+)/.exec(answer ?? '');
    return found ? { head: found[1]!, base: found[2]!, mergeBase: found[3]! } : undefined;
  }

  async defaultBranch(): Promise<string> {
    for (const name of USUAL_DEFAULT_BRANCHES) if (await this.findCommit(name)) return name;
    throw new CannotJudge('No default branch was found. Name the range, as in `intent check develop..HEAD`.');
  }

  async currentBranch(): Promise<string> {
    return (await this.ask(['symbolic-ref', '--quiet', '--short', 'HEAD'])) ?? '';
  }

  /** Both arguments are commit ids. */
  async commitMessages(from: string, to: string): Promise<string[]> {
    return records(await this.git(['log', '-z', '--no-show-signature', '--format=%B', `${from}..${to}`, '--']));
  }

  async snapshot(revision: string): Promise<Snapshot> {
    const commit = /^[0-9a-f]{40}$/.test(revision) ? revision : await this.resolve(revision);
    let snapshot = this.snapshots.get(commit);
    if (!snapshot) {
      this.snapshots.set(commit, (snapshot = this.openCommit(commit)));
      snapshot.catch(() => this.snapshots.delete(commit));
    }
    return snapshot;
  }

  /** What is there now: the work tree, the folder, or a bare repository's HEAD. */
  async current(): Promise<Snapshot> {
    if (this.kind === 'folder') return folderSnapshot(this.dir);
    if (this.kind === 'bare') return this.snapshot('HEAD');
    return workTreeSnapshot(
      this.dir,
      (listing) => this.fromObjects(listing),
      (links) => this.readLinks(links),
      this.options,
    );
  }

  /** Some files, each at the version that its blob id names. */
  versions(files: Map<string, string>): Snapshot {
    return this.fromObjects({ files, links: new Map() });
  }

  private async openCommit(commit: string): Promise<Snapshot> {
    const listed = this.listCommit(commit);
    if (!this.first) {
      this.first = { commit, tree: listed };
      listed.catch(() => (this.first = undefined));
    }
    const tree = await listed;
    return withLinksFollowed(tree, await this.readLinks(tree.links));
  }

  private async readLinks(links: Listing['links'] = new Map()): Promise<Map<string, string>> {
    const ids = new Map([...links].filter(([, entry]) => !isSubmodule(entry)));
    const texts = await this.versions(ids).read(ids.keys());
    const textOf = (bytes: unknown): string => (Buffer.isBuffer(bytes) ? bytes.toString('utf8', 0, LONGEST_LINK) : '');
    return new Map([...texts].map(([path, bytes]) => [path, textOf(bytes)]));
  }

  /** Only the first commit is listed whole. The others are its tree with their differences. */
  private async listCommit(commit: string): Promise<Snapshot> {
    const { first } = this;
    let listing: Listing;
    if (first) {
      const differences = this.git([
        'diff-tree',
        '-r',
        '-z',
        '--no-renames',
        '--ignore-submodules=none',
        first.commit,
        commit,
        '--',
      ]);
      listing = patchTree(...(await Promise.all([first.tree, differences])));
    } else listing = parseTree(await this.git(['ls-tree', '-r', '-z', '--full-tree', commit]));
    refuseHugeTree(listing.files.size);
    return { ...this.fromObjects(listing), commit };
  }

  private fromObjects(listing: Listing): Snapshot {
    const { files } = listing;
    return {
      ...listing,
      read: async (paths) => {
        const present = [...paths].filter((path) => files.has(path));
        const ids = unique(present.map((path) => files.get(path)!));
        if (ids.length > 0) await this.announce(ids);
        const blobs = await this.blobs.read(ids);
        return new Map(present.map((path) => [path, blobs.get(files.get(path)!)!]));
      },
    };
  }

  /** Reads that are asked for together make one announcement, and so one fetch. */
  private announce(ids: string[]): Promise<void> | undefined {
    const { beforeRead } = this.options;
    if (!beforeRead) return undefined;
    this.announced.push(ids);
    return (this.announcing ??= Promise.resolve().then(() => {
      this.announcing = undefined;
      return beforeRead(unique(this.announced.splice(0).flat()));
    }));
  }

  private ask(args: string[]): Promise<string | undefined> {
    return gitOrNothing(this.dir, args, this.options);
  }

  private requireHistory(): void {
    if (this.kind !== 'folder') return;
    throw new CannotJudge(`${this.dir} is not the top of a git repository, and this needs its history.`);
  }
}
