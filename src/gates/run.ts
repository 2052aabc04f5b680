import * as z from 'zod';
import { listOf } from '../parsing/yaml.js';
import type { ChangeSet } from '../change/change-set.js';
import { movedAcross } from '../change/gate-crossings.js';
import { coversFile, coversNode, type Gate } from '../graph/gate-scope.js';
import { unique } from '../model/collections.js';
import { quoted, quotedList } from '../model/finding.js';
import { nearest } from '../model/words.js';
import { GateError, settingsOf, type Check, type GateContext, type CheckResult, type Runtime } from './check.js';
import { BUILTIN_RULES, KINDS } from './index.js';

const builtinSchema = z.object({
  rule: z.string().optional(),
  config: z.unknown().optional(),
  rules: listOf(z.union([z.string(), z.record(z.string(), z.unknown())])).default([]),
});

/** The part of a pull request that a gate covers, or nothing when it touches none of the gate's targets. */
export function scopeOf(gate: Gate, change: ChangeSet): Pick<GateContext, 'files' | 'nodes'> | undefined {
  const { diff, sides } = change;
  const isCovered = (id: string): boolean =>
    sides.some(({ graph }) => {
      const node = graph.get(id) ?? graph.get(change.idAtBase(id));
      return node !== undefined && coversNode(gate, graph, node);
    });
  const files = change.files.filter(({ path }) => sides.some((side) => coversFile(gate, side, path)));
  const edited = [...diff.added, ...diff.changed.map(({ after }) => after)];
  const nodes = unique([
    ...edited.filter((node) => !node.parent && isCovered(node.id)),
    ...movedAcross(gate, change).into,
  ]);
  return files.length > 0 || nodes.length > 0 ? { files, nodes } : undefined;
}

function lookUp(table: typeof KINDS, name: string, what: string): Promise<Check> {
  const sameName = (known: string): boolean => known.replaceAll('_', '-') === name.toLowerCase().replaceAll('_', '-');
  const known = Object.keys(table).find(sameName);
  if (known) return table[known]!();
  const guess = nearest(name, Object.keys(table));
  const fix = guess ? `Did you mean ${quoted(guess)}?` : `Use one of ${quotedList(Object.keys(table), 20, 'or')}.`;
  throw new GateError(`there is no ${what} ${quoted(name)}`, { fix });
}

async function checksOf(context: GateContext): Promise<{ check: Check; settings: unknown }[]> {
  const { kind = 'builtin' } = context.gate.gate.enforcedBy as { kind?: string };
  if (kind !== 'builtin') return [{ check: await lookUp(KINDS, kind, 'kind of gate'), settings: context.settings }];

  const { rule, config = {}, rules } = settingsOf(context, builtinSchema);
  const named = [...(rule ? [rule] : []), ...rules].flatMap((entry): [string, unknown][] =>
    typeof entry === 'string' ? [[entry, config]] : Object.entries(entry),
  );
  if (named.length === 0) throw new GateError('it names no `rule` or `rules`');
  const switchedOn = named.filter(([, settings]) => settings !== false);
  return Promise.all(
    switchedOn.map(async ([name, settings]) => ({
      check: await lookUp(BUILTIN_RULES, name, 'builtin rule'),
      settings,
    })),
  );
}

export async function runGate(
  gate: Gate,
  scope: Pick<GateContext, 'files' | 'nodes'>,
  change: ChangeSet,
  runtime: Runtime,
): Promise<CheckResult> {
  const context = { gate, settings: gate.gate.enforcedBy, change, ...scope, runtime };
  const outcomes: CheckResult[] = [];
  for (const { check, settings } of await checksOf(context)) outcomes.push(await check({ ...context, settings }));
  return {
    problems: outcomes.flatMap(({ problems }) => problems),
    pending: outcomes.find(({ pending }) => pending)?.pending,
  };
}
