// A push to a target has no event on the pull requests that it affects. When its webhook is lost, their runs still
// say what they were judged against.
import type { Basis } from '../analysis/rendered-review.js';
import type { BranchChange } from '../analysis/specs.js';
import { GitFailure, gitOrNothing } from '../git/run.js';
import type { Pull } from '../github/client/schemas.js';
import type { Session } from '../github/client/session.js';
import { policyBranch } from '../github/pulls/protection.js';

export interface Verdict {
  basis?: Basis;
  /** Whether it could change with the documents on the target. */
  readsSpecs: boolean;
}

/** The branches as one sweep finds them. Each is fetched once, and each pair of commits is compared once. */
export class BranchWatch {
  private readonly tips = new Map<string, string[] | undefined>();
  private readonly changes = new Map<string, BranchChange | undefined>();

  constructor(private readonly session: Session) {}

  /** The same verdict on today's tips, or undefined when a push since then may have changed it. */
  async carryOver(pull: Pull, verdict: Verdict): Promise<Verdict | undefined> {
    const { basis, readsSpecs } = verdict;
    const [base, policy] = (basis && (await this.tipsOf(pull))) ?? [];
    if (!basis || !base || !policy) return verdict;
    if (await this.differs(basis.policy, policy, 'policyChanged')) return undefined;
    if (readsSpecs && (await this.differs(basis.base, base, 'documentsChanged'))) return undefined;
    return { readsSpecs, basis: { ...basis, base, policy } };
  }

  private async tipsOf({ base, stack }: Pull): Promise<string[] | undefined> {
    const key = `${base.ref} ${stack?.base.ref}`;
    if (this.tips.has(key)) return this.tips.get(key);
    const rules = await policyBranch(this.session, base.ref, stack?.base.ref);
    const tips = await this.session.mirror.fetchBranches([base.ref, rules]).catch((error: unknown) => {
      // The target was deleted, and the pull request is about to close or move.
      if (error instanceof GitFailure) return undefined;
      throw error;
    });
    this.tips.set(key, tips);
    return tips;
  }

  private async differs(then: string, after: string, what: 'policyChanged' | 'documentsChanged'): Promise<boolean> {
    if (after.startsWith(then)) return false;
    const key = `${then} ${after}`;
    if (!this.changes.has(key)) {
      const { session } = this;
      const before = await gitOrNothing(session.mirror.dir, ['rev-parse', '--verify', '--quiet', `${then}^{commit}`]);
      this.changes.set(key, before ? await session.analyse('branchChange', { before, after }) : undefined);
    }
    // After a force-push the old commit may be gone, and then anything may have changed.
    return this.changes.get(key)?.[what] ?? true;
  }
}
