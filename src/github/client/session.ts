import { join } from 'node:path';
import { Mirror, type Remote } from '../../git/fetch.js';
import { once } from '../../model/collections.js';
import { CONFIG_PATH } from '../../model/config.js';
import { CannotJudge } from '../../model/errors.js';
import { quoted } from '../../model/finding.js';
import type { People } from '../../model/pull-request.js';
import type { Analyst, Host, MirrorSetup, TaskInput, TaskName, TaskOutput } from '../../analysis/tasks.js';
import type { Api } from './api.js';
import { fetchArtifacts } from './artifacts.js';
import { hasStatus, nothingOn } from './errors.js';
import { readRemoteFile } from './files.js';
import type { Identity } from './identity.js';
import type { Pacer } from './pacer.js';
import { peopleOf } from './people.js';
import { ownerOf, repoSchema, type Repo } from './schemas.js';

/** What a door gives to work on repositories with. */
export interface Access {
  api: Api;
  identity: Identity;
  pacer: Pacer;
  analyst: Analyst;
  /** Holds a folder for each repository, and is shared with no other installation. */
  cacheDir: string;
  /** How to fetch a repository. Undefined for one that is not ours to read. */
  remote(repo: Repo): Promise<Remote | undefined>;
  warn(message: string): void;
  /** A checkout in which command gates run. Without one they wait for CI. */
  workTree?: string;
  junit?: MirrorSetup['junit'];
}

/** One piece of work on one repository. What it learns of people and config lasts no longer. */
export class Session {
  /** For paths below this repository's own. */
  readonly api: Api;
  readonly identity: Identity;
  readonly pacer: Pacer;
  readonly people: People;
  readonly mirror: Mirror;

  private constructor(
    readonly access: Access,
    readonly repo: Repo,
    remote: Remote,
  ) {
    this.api = access.api.under(`/repos/${repo.full_name}`);
    this.identity = access.identity;
    this.pacer = access.pacer;
    this.people = peopleOf(access.api, repo.full_name);
    this.mirror = new Mirror(join(access.cacheDir, String(repo.id), 'git'), remote);
  }

  static async open(access: Access, repo: Repo): Promise<Session | undefined> {
    const remote = await access.remote(repo);
    return remote && new Session(access, repo, remote);
  }

  /** The organisation's default config, from its `.github` repository. */
  readonly defaultConfig = once(async (): Promise<MirrorSetup['defaultConfig']> => {
    const home = `${ownerOf(this.repo)}/.github`;
    const text = await readRemoteFile(this.access.api, home, CONFIG_PATH);
    return text === undefined ? undefined : { path: `${home}/${CONFIG_PATH}`, text };
  });

  /** For facts that can only lift a finding. Where the server or the token withholds them, the review does without. */
  async unlessHidden<T>(consequence: string, answer: Promise<T>): Promise<T | undefined> {
    try {
      return await answer;
    } catch (error) {
      if (!hasStatus(error, 403, 404)) throw error;
      this.access.warn(`${consequence} ${error.message}`);
      return undefined;
    }
  }

  /** Runs the part of the work that reads the repository's files. Its commits must have been fetched. */
  async analyse<Name extends TaskName>(task: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
    const mirrors = new Map([[this.mirror.dir, this.mirror]]);
    const outages: unknown[] = [];
    const noting = <T>(answer: Promise<T>): Promise<T> => {
      answer.catch((error: unknown) => outages.push(error));
      return answer;
    };
    const host: Host = {
      permission: (login) => noting(this.people.permission(login)),
      isTeamMember: (team, login) => noting(this.people.isTeamMember(team, login)),
      fetchBlobs: (dir, ids) => noting(mirrors.get(dir)!.fetchBlobs(ids)),
      hub: (name) => noting(this.fetchHub(name, mirrors)),
      artifacts: (wish) => noting(fetchArtifacts(this.api, wish)),
    };
    const setup: MirrorSetup = {
      dir: this.mirror.dir,
      workTree: this.access.workTree,
      junit: this.access.junit,
      cacheDir: join(this.access.cacheDir, String(this.repo.id), 'parses'),
      webUrl: this.repo.html_url,
      defaultConfig: await this.defaultConfig(),
    };
    const [result] = await Promise.allSettled([this.access.analyst(task, input, setup, host)]);
    // A gate may have turned our outage into an error of its own. The true cause decides whether we try again.
    if (outages.length > 0) throw outages[0];
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  }

  private async fetchHub(name: string, mirrors: Map<string, Mirror>): ReturnType<Host['hub']> {
    const isName = /^[\w-]+\/(?!\.+$)[\w.-]+$/.test(name);
    const repo = isName
      ? await this.access.api.get(repoSchema, `/repos/${name}`).catch(nothingOn(403, 404))
      : undefined;
    const hub = repo && (await Session.open(this.access, repo));
    if (!hub) {
      const advice = 'Give the same installation, or the token of the Action, access to it.';
      throw new CannotJudge(`The spec hub ${quoted(name)} cannot be read. ${advice}`);
    }
    mirrors.set(hub.mirror.dir, hub.mirror);
    const [commit] = await hub.mirror.fetchBranches([hub.repo.default_branch]);
    // Two private repositories need not have the same readers.
    return { dir: hub.mirror.dir, commit: commit!, quotable: !hub.repo.private };
  }
}
