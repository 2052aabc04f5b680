import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { appendFile, mkdir, mkdtemp, readdir, rename, rm, stat } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chunked, unique } from '../model/collections.js';
import { CannotJudge } from '../model/errors.js';
import { quoted } from '../model/finding.js';
import { inMegabytes, LIMITS } from '../model/limits.js';
import { plural } from '../model/words.js';
import { proxyEnvironmentForGit } from './proxy.js';
import { git, GitFailure, gitOrNothing } from './run.js';

export interface Remote {
  url: string;
  /** `fresh` asks for a new token, because the last one was refused. */
  token: (fresh: boolean) => Promise<string>;
  maxBytes?: number;
  /** For one fetch, with its retries. */
  maxMs?: number;
}

/** The remote could not be reached, which may pass. */
export class FetchFailure extends CannotJudge {}

const ATTEMPTS = 4;
const PING_MS = 30_000;
const STALE_LOCK_MS = 10_000;
const BLOBS_A_FETCH = 10_000;
const OBJECT_ID = /^[0-9a-f]{40}$/;
const NO_SUCH_THING = /couldn't find remote ref|not our ref|unadvertised object|did not send all necessary/;
const REFUSED_TOKEN = /Authentication failed|could not read Username|error: 40[13]/;

// Git locks a ref while it moves it, so fetches into one folder take turns.
const turns = new Map<string, Promise<unknown>>();

async function inTurn<T>(dir: string, work: () => Promise<T>): Promise<T> {
  const result = (turns.get(dir) ?? Promise.resolve()).then(work, work);
  turns.set(dir, result);
  try {
    return await result;
  } finally {
    if (turns.get(dir) === result) turns.delete(dir);
  }
}

/** Named by a digest, so that no branch name is ever a path on this disk. */
const localRef = (branch: string): string => `refs/branches/${createHash('sha1').update(branch).digest('hex')}`;

/** A bare copy of a remote repository with all commits and trees, and only the blobs that were asked for. */
export class Mirror {
  private readonly present = new Set<string>();

  constructor(
    readonly dir: string,
    private readonly remote: Remote,
  ) {}

  /** Brings branches and the heads of pull requests in one request. Returns the tip of each branch, in order. */
  async fetchBranches(branches: string[], pulls: number[] = []): Promise<string[]> {
    const odd = branches.find((branch) => /[\0- :*]/.test(branch));
    if (odd !== undefined) throw new CannotJudge(`${quoted(odd)} is not a branch name.`);
    const refspecs = new Set([
      ...branches.map((branch) => `+refs/heads/${branch}:${localRef(branch)}`),
      // As a pattern it may match nothing, for the ref can lag behind the pull request.
      ...pulls.map((number) => `+refs/pull/${number}/head*:refs/pull/${number}/head*`),
    ]);
    return inTurn(this.dir, async () => {
      await this.fetch([...refspecs]);
      return (await git(this.dir, ['rev-parse', ...branches.map(localRef)])).trim().split('\n');
    });
  }

  /** The head of a pull request, as of the last fetch. */
  pullHead(number: number): Promise<string | undefined> {
    return gitOrNothing(this.dir, ['rev-parse', '--verify', '--quiet', `refs/pull/${number}/head`]);
  }

  /** Brings commits that may be on no branch. Returns those that the remote no longer has. */
  async fetchCommits(ids: string[]): Promise<string[]> {
    const gone = ids.filter((id) => !OBJECT_ID.test(id));
    for (const id of await this.missing(ids.filter((id) => OBJECT_ID.test(id)))) {
      try {
        await inTurn(this.dir, () => this.fetch([id]));
      } catch (error) {
        if (!(error instanceof GitFailure)) throw error;
        gone.push(id);
      }
    }
    return gone;
  }

  async fetchBlobs(ids: string[]): Promise<void> {
    const lacking = await this.missing(ids);
    if (lacking.length === 0) return;
    const mustWait = turns.has(this.dir);
    await inTurn(this.dir, async () => {
      // Whoever had the turn before may have brought them.
      const wanted = mustWait ? await this.missing(lacking) : lacking;
      for (const some of chunked(wanted, BLOBS_A_FETCH)) {
        await this.fetch(some, { 'fetch.negotiationAlgorithm': 'noop' });
      }
      for (const id of wanted) this.present.add(id);
    });
  }

  /** Asks the remote for its HEAD, and stores nothing. Throws when a fetch could not begin. */
  async ping(): Promise<void> {
    const env = this.environment(await this.credentials(false));
    await git(this.dir, ['ls-remote', '--end-of-options', this.remote.url, 'HEAD'], {
      env,
      signal: AbortSignal.timeout(PING_MS),
    });
  }

  /** Every fetch leaves a pack. This joins them once there are many. */
  async tidy(): Promise<void> {
    if (!existsSync(this.dir)) return;
    const env = this.environment({ 'gc.auto': '6700', 'gc.autoDetach': 'false' });
    await inTurn(this.dir, () => gitOrNothing(this.dir, ['gc', '--auto', '--quiet'], { env }));
  }

  private async missing(ids: string[]): Promise<string[]> {
    const unknown = unique(ids).filter((id) => !this.present.has(id));
    if (unknown.length === 0 || !existsSync(this.dir)) return unknown;
    const input = `${unknown.join('\n')}\n`;
    const answer = await git(this.dir, ['cat-file', '--batch-check=%(objectname)', '--buffer'], { input });
    for (const id of answer.match(/^\w+$/gm) ?? []) this.present.add(id);
    return unknown.filter((id) => !this.present.has(id));
  }

  private async create(): Promise<void> {
    await mkdir(dirname(this.dir), { recursive: true, mode: 0o700 });
    const draft = await mkdtemp(`${this.dir}-`);
    // Git 3 defaults to other formats. GitHub serves SHA-1, and stale locks are looked for among files.
    const flags = ['--quiet', '--bare', '--template=', '--object-format=sha1'];
    await git(draft, ['init', ...flags], { env: { GIT_DEFAULT_REF_FORMAT: 'files' } });
    // Fetches wait while packs are joined, and git's own default would do that every twenty reviews.
    await appendFile(join(draft, 'config'), '[gc]\n\tautoPackLimit = 300\n');
    // When the rename fails, another process has made it first.
    await rename(draft, this.dir).catch(() => rm(draft, { recursive: true }));
  }

  private async fetch(wanted: string[], settings: Record<string, string> = {}): Promise<void> {
    if (!existsSync(this.dir)) await this.create();
    const { maxMs = LIMITS.fetchSeconds * 1000 } = this.remote;
    const deadline = { at: Date.now() + maxMs, words: plural(Math.ceil(maxMs / 1000), 'second') };
    let refused = false;
    for (let attempt = 1; ; attempt++) {
      const env = this.environment({ ...settings, ...(await this.credentials(refused)) });
      try {
        return await this.fetchWithinLimits(wanted, env, deadline);
      } catch (error) {
        if (!(error instanceof GitFailure) || NO_SUCH_THING.test(error.stderr)) throw error;
        if (attempt === ATTEMPTS) throw new FetchFailure(error.message);
        refused = REFUSED_TOKEN.test(error.stderr);
        if (error.stderr.includes('.lock')) await this.removeStaleLocks();
        await sleep(50 * 3 ** attempt);
      }
    }
  }

  private async credentials(fresh: boolean): Promise<Record<string, string>> {
    const basic = Buffer.from(`x-access-token:${await this.remote.token(fresh)}`).toString('base64');
    return { 'http.extraHeader': `Authorization: Basic ${basic}` };
  }

  /** A git that was killed leaves its lock on a ref, and no later fetch could move that ref. */
  private async removeStaleLocks(): Promise<void> {
    const refs = join(this.dir, 'refs');
    for (const name of (await readdir(refs, { recursive: true })).filter((each) => each.endsWith('.lock'))) {
      const stats = await stat(join(refs, name)).catch(() => undefined);
      if (stats && Date.now() - stats.mtimeMs > STALE_LOCK_MS) await rm(join(refs, name), { force: true });
    }
  }

  private async fetchWithinLimits(
    wanted: string[],
    env: NodeJS.ProcessEnv,
    deadline: { at: number; words: string },
  ): Promise<void> {
    const { maxBytes = LIMITS.fetchBytes } = this.remote;
    const before = await this.packSizes();
    const stop = new AbortController();
    const newPacks = async () => [...(await this.packSizes())].filter(([file]) => !before.has(file));
    const measure = async () => {
      if ((await newPacks()).reduce((sum, [, size]) => sum + size, 0) > maxBytes)
        stop.abort(`The review needs more than ${inMegabytes(maxBytes)} in one fetch, which is the limit.`);
    };
    const watch = setInterval(() => void measure(), 200);
    const tooSlow = `The fetch took longer than its limit of ${deadline.words}.`;
    const timer = setTimeout(() => stop.abort(tooSlow), Math.max(0, deadline.at - Date.now()));
    try {
      const flags = ['--quiet', '--no-tags', '--no-write-fetch-head', '--no-recurse-submodules', '--filter=blob:none'];
      const input = `${wanted.join('\n')}\n`;
      await git(this.dir, ['fetch', ...flags, '--stdin', 'origin'], { env, input, signal: stop.signal });
    } catch (error) {
      if (!stop.signal.aborted) throw error;
    } finally {
      clearInterval(watch);
      clearTimeout(timer);
    }
    await measure();
    if (!stop.signal.aborted) return;
    // A child of the git that was stopped may give its pack the final name just as we remove it.
    for (let packs = await newPacks(); packs.length > 0; packs = await newPacks()) {
      await this.discard(
        packs.map(([file]) => file),
        wanted,
      );
    }
    throw new CannotJudge(stop.signal.reason as string);
  }

  /** Takes one fetch back, and leaves the rest, which other reviews may be reading. */
  private async discard(packs: string[], wanted: string[]): Promise<void> {
    const patterns = wanted.flatMap((refspec) => refspec.split(':')[1] ?? []);
    if (patterns.length > 0) {
      const input = await git(this.dir, ['for-each-ref', '--format=delete %(refname)', ...patterns]);
      await git(this.dir, ['update-ref', '--stdin'], { input });
    }
    const folder = join(this.dir, 'objects/pack');
    const stems = new Set(packs.map((file) => parse(file).name));
    for (const file of await readdir(folder))
      if (stems.has(parse(file).name)) await rm(join(folder, file), { force: true });
  }

  private async packSizes(): Promise<Map<string, number>> {
    const folder = join(this.dir, 'objects/pack');
    const sizes = new Map<string, number>();
    for (const file of await readdir(folder).catch(() => [])) {
      if (/^tmp_pack|\.pack$/.test(file))
        sizes.set(file, (await stat(join(folder, file)).catch(() => null))?.size ?? 0);
    }
    return sizes;
  }

  /**
   * The remote lives in the environment alone. So no token is stored, a renamed repository needs no repair,
   * and a reader never fetches blobs one by one behind our back.
   */
  private environment(more: Record<string, string>): NodeJS.ProcessEnv {
    const settings = Object.entries({
      'remote.origin.url': this.remote.url,
      'remote.origin.promisor': 'true',
      'remote.origin.partialCloneFilter': 'blob:none',
      'credential.helper': '',
      'fetch.unpackLimit': '1',
      'gc.auto': '0',
      'maintenance.auto': 'false',
      'http.lowSpeedLimit': '1000',
      'http.lowSpeedTime': '120',
      ...more,
    });
    const pairs = settings.flatMap(([key, value], index) => [
      [`GIT_CONFIG_KEY_${index}`, key],
      [`GIT_CONFIG_VALUE_${index}`, value],
    ]);
    return {
      ...Object.fromEntries(pairs),
      ...proxyEnvironmentForGit(),
      GIT_CONFIG_COUNT: String(settings.length),
      GIT_ALLOW_PROTOCOL: 'https:http:file',
      GIT_ASKPASS: '',
      // Where a server only hands out files, git would start a fetch inside each fetch, without end.
      GIT_NO_LAZY_FETCH: '1',
    };
  }
}
