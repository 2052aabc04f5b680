import type { ChangeLevel, ContractChange } from '../model/contract.js';
import { listed } from '../model/words.js';
import { PLAIN_RULES, SEVERITY, type PlainRule, type ProtoLevel } from './rules.js';

export interface Location {
  path: string;
  line: number;
}

/** A change as an engine finds it, before a gate's config has its say. */
export interface FoundChange extends ContractChange {
  /** Shared by the changes that one edit causes, as when a schema serves both requests and responses. */
  cause?: string;
  /** What the `buf.yaml` of the target branch asks of its file. */
  buf?: ProtoLevel | 'ignored';
}

export const plainChange = (rule: PlainRule, message: string, { path, line }: Location): FoundChange => ({
  rule,
  level: PLAIN_RULES[rule],
  message,
  path,
  line,
});

const LONGEST_NAME = 120;

/** A name from the contract, as a message shows it. */
export function code(name: unknown): string {
  const text = (typeof name === 'string' && name !== '' ? name : String(JSON.stringify(name))).replace(/[`\s]+/g, ' ');
  return `\`${text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME)}…` : text}\``;
}

export const codes = (names: Iterable<unknown>, conjunction = 'and'): string =>
  listed([...names].map(code), 5, conjunction);

/** Applies the configured levels, and keeps the gravest report of each cause. */
export function gravestOfEach(
  found: readonly FoundChange[],
  levels: Readonly<Record<string, ChangeLevel>> = {},
): FoundChange[] {
  const byCause = new Map<unknown, FoundChange>();
  for (const each of found) {
    const change = { ...each, level: levels[each.rule] ?? each.level };
    const cause = change.cause ?? `${change.path}:${change.line}:${change.message}`;
    const known = byCause.get(cause);
    if (!known || SEVERITY[change.level] > SEVERITY[known.level]) byCause.set(cause, change);
    else if (change.level === known.level)
      known.operations = [...(known.operations ?? []), ...(change.operations ?? [])];
  }
  return [...byCause.values()];
}

/** The changes as they are shown: at their levels, with the operations that they reach, the gravest first. */
export function withLevels(
  found: readonly FoundChange[],
  levels: Readonly<Record<string, ChangeLevel>> = {},
): ContractChange[] {
  const inOrder = (a: ContractChange, b: ContractChange): number =>
    SEVERITY[b.level] - SEVERITY[a.level] || Number(a.path > b.path) - Number(a.path < b.path) || a.line - b.line;
  return gravestOfEach(found, levels)
    .sort(inOrder)
    .map(({ rule, level, message, path, line, operations = [] }) => {
      const reached = [...new Set(operations)].sort();
      if (reached.length === 0) return { rule, level, message, path, line };
      return {
        rule,
        level,
        message: `${message} Affects ${listed(reached.map(code))}.`,
        path,
        line,
        operations: reached,
      };
    });
}
