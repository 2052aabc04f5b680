import type { Repository } from '../git/repository.js';

/** `BASE..HEAD`, `BASE...HEAD` or `BASE`. With no base it is the default branch, and with no head the work tree. */
export async function parseRange(repository: Repository, range = ''): Promise<{ base: string; head?: string }> {
  const [base, head] = range.split(/\.\.\.?/, 2);
  const fallbackHead = head === '' || repository.kind === 'bare' ? 'HEAD' : undefined;
  return { base: base || (await repository.defaultBranch()), head: head || fallbackHead };
}
