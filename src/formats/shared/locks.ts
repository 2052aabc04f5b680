import type { Diagnostic } from '../../model/finding.js';

/** A lock that does not match what it locks. The key holds no hash, so an old mismatch stays old. */
export const staleLock = (path: string, line: number, message: string, fix: string): Diagnostic => ({
  rule: 'stale-lock',
  message,
  fix,
  path,
  line,
  key: path,
});
