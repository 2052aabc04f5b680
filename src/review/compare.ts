// Reads the versions of the repository that a review compares.
import { readConfig, type ConfigFile } from '../config/config-file.js';
import type { ParseCache } from '../parsing/parse-cache.js';
import { changedFiles, withChangedText, type FileChange } from '../git/changes.js';
import type { Repository } from '../git/repository.js';
import type { Snapshot } from '../git/snapshot.js';
import { realPathOf } from '../git/symbolic-links.js';
import { isUnder } from '../model/globs.js';
import type { Comparison } from '../change/change-set.js';
import { contractsDependingOn } from '../graph/contract-files.js';
import { diffGraphs, type GraphDiff } from '../change/diff.js';
import { buildIntent, type Intent } from '../graph/intent.js';
import { unique } from '../model/collections.js';
import type { Config } from '../model/config.js';
import { canonicalJson } from '../model/digest.js';
import { CannotJudge } from '../model/errors.js';
import { brokenConfig, type LoadOptions } from './load.js';

export interface Commits {
  target: string;
  /** For a work tree, the commit that it is on. */
  head: string;
  mergeBase: string;
  policy: string;
}

export async function resolveCommits(
  repository: Repository,
  revisions: { base: string; head?: string; policy?: string },
): Promise<Commits> {
  const { base, head = 'HEAD' } = revisions;
  const [fork, policy] = await Promise.all([
    repository.findFork(base, head),
    revisions.policy === undefined ? undefined : repository.resolve(revisions.policy),
  ]);
  if (!fork) {
    // A name that means no commit has an error of its own.
    for (const revision of [base, head]) await repository.resolve(revision);
    throw new CannotJudge(
      'The two commits have no merge base here. In a shallow clone, run `git fetch --unshallow` first.',
    );
  }
  return { target: fork.base, head: fork.head, mergeBase: fork.mergeBase, policy: policy ?? fork.base };
}

/** Builds each distinct reading of a snapshot once. */
export class IntentReader {
  private readonly configs = new Map<Snapshot, Promise<ConfigFile>>();
  private readonly built = new Map<Snapshot, Map<string, Intent>>();
  private editedPaths?: string[];

  constructor(
    readonly cache: ParseCache,
    private readonly options: LoadOptions,
    /** Adds to each reading, as a spec hub does. */
    public extend: (intent: Intent) => Intent = (intent) => intent,
  ) {}

  /** Lets readers sum up the history that is the same on all sides. */
  focusOn(base: Snapshot, others: Snapshot[]): void {
    if (this.options.readsArchives) return;
    this.editedPaths = unique(others).flatMap((other) => changedFiles(base, other, Infinity).map(({ path }) => path));
  }

  configOf(snapshot: Snapshot): Promise<ConfigFile> {
    if (!this.configs.has(snapshot)) this.configs.set(snapshot, readConfig(snapshot, this.options.defaultConfig));
    return this.configs.get(snapshot)!;
  }

  /** Under its own config, or under `fallback` where that is broken. */
  async asWritten(snapshot: Snapshot, fallback: Config): Promise<Intent> {
    const file = await this.configOf(snapshot);
    return this.read(snapshot, file.failure ? fallback : file.config);
  }

  /** Each side says where its own files are, and the policy says which of them are read. */
  async underPolicy(snapshot: Snapshot, policy: Config): Promise<Intent> {
    const file = await this.configOf(snapshot);
    return this.read(snapshot, {
      ...(file.failure ? policy : file.config),
      ignore: policy.ignore,
      formats: policy.formats,
    });
  }

  private async read(snapshot: Snapshot, config: Config): Promise<Intent> {
    const readings = this.built.get(snapshot) ?? new Map<string, Intent>();
    this.built.set(snapshot, readings);
    const key = canonicalJson(config);
    if (!readings.has(key))
      readings.set(
        key,
        this.extend(await buildIntent(snapshot, await this.configOf(snapshot), this.cache, config, this.editedPaths)),
      );
    return readings.get(key)!;
  }
}

export async function diffIntents(base: Intent, head: Intent, files: FileChange[]): Promise<GraphDiff> {
  const isContract = (path: string): boolean =>
    [base, head].some(({ graph }) => graph.inFile(path).some((node) => node.contracts?.includes(path)));
  const contracts = files.filter(({ path }) => isContract(path));
  // A contract that only moves is the same contract.
  const idsOf = (status: FileChange['status'], { snapshot }: Intent): Set<string | undefined> =>
    new Set(contracts.filter((file) => file.status === status).map(({ path }) => snapshot.files.get(path)));
  const [gone, arrived] = [idsOf('removed', base), idsOf('added', head)];
  const isMove = ({ path, status }: FileChange): boolean =>
    status === 'added'
      ? gone.has(head.snapshot.files.get(path))
      : status === 'removed' && arrived.has(base.snapshot.files.get(path));
  const edited = contracts.filter((file) => !isMove(file)).map(({ path }) => path);
  const rewritten = await withChangedText(base.snapshot, head.snapshot, edited);
  return diffGraphs(
    base.graph,
    head.graph,
    new Set([...rewritten, ...(await contractsDependingOn(base, head, files))]),
  );
}

/** A broken config on the target branch stops every review but that of the pull request which only repairs it. */
async function policyConfig(
  reader: IntentReader,
  policy: Snapshot,
  head: Snapshot,
  files: FileChange[],
): Promise<Config> {
  const file = await reader.configOf(policy);
  if (!file.failure) return file.config;
  const repaired = await reader.configOf(head);
  const places = [file.path, repaired.path, realPathOf(policy, file.path), realPathOf(head, repaired.path)];
  const isConfig = ({ path }: FileChange): boolean => places.some((place) => isUnder(path, place));
  const onlyRepairs = !repaired.failure && files.length > 0 && files.every(isConfig);
  if (onlyRepairs) return repaired.config;
  throw new CannotJudge(
    `${brokenConfig(file, ' on the target branch').message} Merge a pull request that only repairs it.`,
  );
}

export async function compare(
  reader: IntentReader,
  snapshots: Record<'base' | 'head' | 'policy' | 'target', Snapshot>,
  prepare: (config: Config) => Promise<void>,
): Promise<Comparison> {
  const files = changedFiles(snapshots.base, snapshots.head);
  const config = await policyConfig(reader, snapshots.policy, snapshots.head, files);
  await prepare(config);
  reader.focusOn(snapshots.base, [snapshots.head, snapshots.policy, snapshots.target]);
  // One after the other, so that each finds the parses of those before it in the cache.
  const policy = await reader.asWritten(snapshots.policy, config);
  const base = await reader.underPolicy(snapshots.base, config);
  const head = await reader.underPolicy(snapshots.head, config);
  const target = await reader.underPolicy(snapshots.target, config);
  const editsConfig = files.some(({ path }) => path === base.configFile.path || path === head.configFile.path);
  const proposed = editsConfig ? await reader.asWritten(snapshots.head, config) : head;
  return { base, head, policy, target, proposed, files, diff: await diffIntents(base, head, files) };
}
