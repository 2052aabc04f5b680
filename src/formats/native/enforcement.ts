import * as z from 'zod';
import { quoted, quotedList } from '../../model/finding.js';
import { BUILTIN_RULES, GATE_KINDS, type CheckName, type Enforcement } from '../../model/gate.js';
import { nearest, sameName } from '../../model/words.js';
import { describeIssue, listOf } from '../../parsing/yaml.js';

const builtinSchema = z.object({
  rule: z.string().optional(),
  config: z.unknown().optional(),
  rules: listOf(z.union([z.string(), z.record(z.string(), z.unknown())])).optional(),
});

const faulty = (fault: Enforcement['fault']): Enforcement => ({ checks: [], reportsAs: 'document-quality', fault });

function unknownName(what: string, name: string, known: readonly CheckName[]): Enforcement['fault'] {
  const guess = nearest(name, known);
  const fix = guess ? `Did you mean ${quoted(guess)}?` : `Use one of ${quotedList(known, 20, 'or')}.`;
  return { message: `there is no ${what} ${quoted(name)}`, fix };
}

function builtinEnforcement(written: unknown): Enforcement {
  const { data, error } = builtinSchema.safeParse(written);
  if (error) return faulty({ message: `its \`enforced_by\` is not valid (${describeIssue(error.issues[0]!)})` });
  const { rule, config = {}, rules } = data;
  const named = [...(rule ? [rule] : []), ...(rules ?? [])].flatMap((entry): [string, unknown][] =>
    typeof entry === 'string' ? [[entry, config]] : Object.entries(entry),
  );
  if (named.length === 0) return faulty({ message: 'it names no `rule` or `rules`' });

  const checks: Enforcement['checks'] = [];
  let fault: Enforcement['fault'];
  for (const [spelling, settings] of named) {
    if (settings === false) continue;
    const name = BUILTIN_RULES.find((known) => sameName(known, spelling));
    if (name) checks.push({ name, settings });
    else fault ??= unknownName('builtin rule', spelling, BUILTIN_RULES);
  }
  return { checks, reportsAs: (!rules && checks[0]?.name) || 'document-quality', fault };
}

/** Gives `enforced_by` its one form, so that no later code compares spellings. */
export function enforcementOf({ kind = 'builtin', ...settings }: { kind?: string }): Enforcement {
  if (sameName(kind, 'builtin')) return builtinEnforcement(settings);
  const name = GATE_KINDS.find((known) => sameName(known, kind));
  if (!name) return faulty(unknownName('kind of gate', kind, GATE_KINDS));
  return { checks: [{ name, settings }], reportsAs: name };
}
