import { CODEOWNERS_PATHS } from '../config/codeowners.js';
import { changedFiles } from '../git/changes.js';
import type { Repository } from '../git/repository.js';
import { documentMoves, type Approvals, type ChangeSet, type Compared } from '../change/change-set.js';
import { changedSections, statusOf } from '../change/diff-meaning.js';
import { activeGates } from '../graph/gate-scope.js';
import { once } from '../model/collections.js';
import { canonicalJson, digest } from '../model/digest.js';
import { quoted } from '../model/finding.js';
import { anyGlob } from '../model/globs.js';
import type { Node } from '../model/graph.js';
import type { Approval } from '../model/pull-request.js';
import { isSamePerson, type Authority } from './authority.js';
import { diffIntents, type IntentReader } from './compare.js';

const NOTHING: Node = { id: '', type: 'doc', title: '', path: '', line: 1, format: '' };

/** Names what a pull request does to the intent. A rebase, a code-only push and a tick all leave it the same. */
function intentDigest(compared: Compared, isPolicyFile: (path: string) => boolean): string {
  const { head, diff, files } = compared;
  // A position may move in a rebase.
  const nameOf = (node: Node): string => (node.positional ? `${node.parent}` : node.id);
  const entries = [
    ...diff.added.map((node) => ['added', nameOf(node), statusOf(node), changedSections(NOTHING, node)]),
    ...diff.removed.map((node) => ['removed', nameOf(node), node.text]),
    ...diff.changed.map(({ before, after, sections }) => {
      return ['changed', nameOf(after), statusOf(before) === statusOf(after) ? null : statusOf(after), sections];
    }),
    // Where a document lies decides which gates and owners it has.
    ...documentMoves(compared).map(({ before, after }) => ['moved', before.path, after.path]),
    ...diff.edgesAdded.map(({ src, type, dst }) => ['linked', src, type, dst]),
    ...diff.edgesRemoved.map(({ src, type, dst }) => ['unlinked', src, type, dst]),
    ...files
      .filter(({ path }) => isPolicyFile(path) || diff.editedContracts.has(path))
      .map(({ path }) => ['file', path, head.snapshot.files.get(path)]),
  ];
  return digest(entries.map(canonicalJson).sort());
}

/** Compares digests and never commit ids, since GitHub may point an old approval at a new commit. */
export function approvalsOf(
  change: ChangeSet,
  authority: Authority,
  repository: Repository,
  reader: IntentReader,
): Approvals {
  const isProtected = anyGlob(activeGates(change.policy.graph).flatMap(({ gate }) => gate.protects));
  const isPolicyFile = (path: string): boolean =>
    path.startsWith('.intent/') || CODEOWNERS_PATHS.includes(path) || isProtected(path);
  const current = once(() => intentDigest(change, isPolicyFile));

  async function stillHolds({ commit }: Approval): Promise<boolean> {
    const reviewed = commit && (await repository.findCommit(commit));
    if (reviewed && reviewed === change.head.snapshot.commit) return true;
    const mergeBase = reviewed && (await repository.findMergeBase(change.target.snapshot.commit!, reviewed));
    if (!mergeBase) return false;
    const base = await reader.underPolicy(await repository.snapshot(mergeBase), change.policy.config);
    const head = await reader.underPolicy(await repository.snapshot(reviewed), change.policy.config);
    const files = changedFiles(base.snapshot, head.snapshot, Infinity);
    return intentDigest({ base, head, files, diff: await diffIntents(base, head, files) }, isPolicyFile) === current();
  }

  const approvers = once(async () => {
    const { approvals = [], author } = change.pullRequest;
    const holding: string[] = [];
    for (const approval of approvals.filter(({ reviewer }) => !isSamePerson(reviewer, author))) {
      if (await stillHolds(approval)) holding.push(approval.reviewer);
      else
        change.notes.add(
          `The approval of ${quoted(approval.reviewer)} no longer counts: the intent has changed since, or its commit is gone.`,
        );
    }
    return holding;
  });

  return {
    async approversOf(subject) {
      const logins = await approvers();
      const areOwners = await Promise.all(logins.map((login) => authority.isOwner(login, subject)));
      return logins.filter((_, index) => areOwners[index]);
    },
    ownersOf: (subject) => authority.describeOwners(subject),
  };
}
