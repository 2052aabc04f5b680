// What a rule or gate says of itself, in one form for every place that shows it.
import type { Level } from '../model/finding.js';
import { BUILTIN_RULES, GATE_KINDS, type CheckName } from '../model/gate.js';
import { sameName } from '../model/words.js';
import { RULES } from '../rules/index.js';

export interface Explanation {
  name: string;
  type: 'rule' | 'gate';
  /** When it fires or fails. */
  checks: string;
  why: string;
  /** The default. */
  level: Level;
  /** How to set it up. */
  usage: string;
}

const CHECK_NAMES = [...BUILTIN_RULES, ...GATE_KINDS];
const GATE_USAGE = 'Set its level with `policy.mode` in the file of the gate.';

/** Findings of gates that are not named after one check. */
const GATE_FINDINGS: Explanation[] = [
  {
    name: 'document-quality',
    checks: 'One of the `rules` that a gate lists fails.',
    why: 'The team has made those rules a condition for what the gate covers.',
  },
  {
    name: 'gate-error',
    checks: 'A gate cannot run: its kind is unknown, a setting is wrong, or it runs out of time.',
    why: 'A gate that did not run has shown nothing, so it cannot count as passed.',
  },
].map((words) => ({ ...words, type: 'gate', level: 'warn', usage: GATE_USAGE }));

const explainedRules = (): Explanation[] =>
  RULES.map(({ name, firesWhen, why, level }) => {
    const usage = 'Set it to `block`, `warn`, `info` or `off` under `rules` in `.intent/config.yaml`.';
    return { name, type: 'rule', checks: firesWhen, why, level, usage };
  });

async function explainCheck(name: CheckName): Promise<Explanation> {
  const { CHECKS } = await import('../gates/index.js');
  const { failsWhen, why } = await CHECKS[name]();
  const key = GATE_KINDS.some((kind) => kind === name) ? 'kind' : 'rule';
  const usage = `Write \`${key}: ${name}\` under a gate's \`enforced_by\`. ${GATE_USAGE}`;
  return { name, type: 'gate', checks: failsWhen, why, level: 'warn', usage };
}

export async function explain(name: string): Promise<Explanation | undefined> {
  const check = CHECK_NAMES.find((known) => sameName(known, name));
  if (check) return explainCheck(check);
  return [...explainedRules(), ...GATE_FINDINGS].find((each) => sameName(each.name, name));
}

export async function explainAll(): Promise<Explanation[]> {
  return [...explainedRules(), ...(await Promise.all(CHECK_NAMES.map(explainCheck))), ...GATE_FINDINGS];
}

export const helpText = ({ type, checks, why, usage }: Explanation): string =>
  [`${type === 'rule' ? 'Fires' : 'Fails'} when: ${checks}`, `Why: ${why}`, usage].join('\n\n');
