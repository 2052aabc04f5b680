// The pull requests that went into a branch, as far as its history still shows them.
import type { Repository } from './repository.js';
import { records } from './run.js';

export interface MergedChange {
  /** The branch's tip before and after. */
  base: string;
  head: string;
  title: string;
  body: string;
  /** Empty unless a merge commit names it. */
  branch: string;
}

interface Commit {
  id: string;
  parents: string[];
  writtenAt: number;
  committedAt: number;
  committer: string;
  subject: string;
  body: string;
}

// GitHub rebases no more.
const MOST_COMMITS_OF_A_REBASE = 100;
const SECONDS_BETWEEN_REBASED_COMMITS = 2;
const NUMBER_OF_A_SQUASH = /\([#!]\d+\)$/;
const MERGE_SUBJECT = /^Merge (?:pull request (#\d+) from [^/\s]+\/(\S+)|(?:remote-tracking )?branch '([^']+)')/;

function parseCommit(record: string): Commit {
  const [id = '', parents = '', written, committed, committer = '', subject = '', ...body] = record.split('\n');
  const times = { writtenAt: Number(written), committedAt: Number(committed) };
  return { id, parents: parents.split(' '), ...times, committer, subject, body: body.join('\n').trim() };
}

const isRebased = ({ parents, writtenAt, committedAt, subject }: Commit): boolean =>
  parents.length === 1 && committedAt > writtenAt && !NUMBER_OF_A_SQUASH.test(subject);

/** A rebase commits older work again, all in one moment. Nothing else tells that its commits belong together. */
const landedTogether = (later: Commit, earlier: Commit): boolean =>
  isRebased(later) &&
  isRebased(earlier) &&
  later.committer === earlier.committer &&
  Math.abs(later.committedAt - earlier.committedAt) <= SECONDS_BETWEEN_REBASED_COMMITS;

/** The newest commit comes first. */
function changeOf(commits: Commit[]): MergedChange {
  const { parents, subject, body } = commits.at(-1)!;
  const range = { base: parents[0]!, head: commits[0]!.id };
  const [, number, pulledBranch, mergedBranch] = (parents.length > 1 && MERGE_SUBJECT.exec(subject)) || [];
  const branch = pulledBranch ?? mergedBranch ?? '';
  // GitHub's merge commit has the pull request's title as its body.
  const [pullTitle, ...rest] = number ? body.split('\n') : [];
  if (pullTitle) return { ...range, title: `${pullTitle} (${number})`, body: rest.join('\n').trim(), branch };
  return { ...range, title: subject, body, branch };
}

/** The last `count` merges, squashes and rebases, the newest first. A first commit changes nothing, and is left out. */
export async function readMergedChanges(repository: Repository, tip: string, count: number): Promise<MergedChange[]> {
  const layout = ['-z', '--no-show-signature', '--format=%H%n%P%n%at%n%ct%n%ce%n%s%n%b'];
  const order = ['--first-parent', '--min-parents=1', `--max-count=${count * MOST_COMMITS_OF_A_REBASE}`];
  const log = await repository.git(['log', ...layout, ...order, '--end-of-options', tip, '--']);
  const groups: Commit[][] = [];
  for (const commit of records(log).map(parseCommit)) {
    const group = groups.at(-1);
    if (group && group.length < MOST_COMMITS_OF_A_REBASE && landedTogether(group.at(-1)!, commit)) group.push(commit);
    else groups.push([commit]);
  }
  return groups.slice(0, count).map(changeOf);
}
