/** A `problem` stops the bot from working or from blocking. `unknown` is what these credentials cannot see. */
export type Status = 'ok' | 'problem' | 'warning' | 'unknown';

export interface Diagnosis {
  /** What was looked at. The names are part of the JSON output. */
  check: string;
  status: Status;
  message: string;
  fix?: string;
}

const withStatus =
  (status: Status) =>
  (check: string, message: string, fix?: string): Diagnosis => ({ check, status, message, fix });

export const ok = withStatus('ok');
export const problem = withStatus('problem');
export const warning = withStatus('warning');
export const unknown = withStatus('unknown');

/** What was found, or else that all is well. */
export function orElse(found: (Diagnosis | false | undefined)[], allWell: Diagnosis): Diagnosis[] {
  const real = found.filter((each) => each !== false && each !== undefined);
  return real.length > 0 ? real : [allWell];
}

const LEVELS = ['read', 'write', 'admin'];

export const covers = (held: string | undefined, needed: string | undefined): boolean =>
  LEVELS.indexOf(held ?? '') >= LEVELS.indexOf(needed ?? '');
