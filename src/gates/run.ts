import type { ChangeSet } from '../change/change-set.js';
import { changedContracts } from '../change/changed-contracts.js';
import { movedAcross } from '../change/gate-crossings.js';
import { checkNames, coversFile, coversNode, isTarget, mayJudge, type Gate } from '../graph/gate-scope.js';
import { unique } from '../model/collections.js';
import { quoted } from '../model/finding.js';
import { GateError, type GateContext, type CheckResult, type Runtime } from './check.js';
import { covers } from './compat.js';
import { coveredVersions } from './history.js';
import { CHECKS } from './index.js';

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
  for (const { format } of edited.filter((node) => isTarget(gate, node) && !mayJudge(gate, change.head.graph, node)))
    change.notes.add(
      `Gates do not judge ${quoted(format)} specs until the config has ${quoted(`formats: { ${format}: on }`)}.`,
    );
  const nodes = unique([
    ...edited.filter((node) => !node.parent && isCovered(node.id)),
    ...movedAcross(gate, change).into,
  ]);
  return files.length > 0 || nodes.length > 0 ? { files, nodes } : undefined;
}

/**
 * A gate may have work though none of its files differs: a secret came and went again, its contract refers to a
 * file elsewhere that changed, or code elsewhere is tagged with one of its requirements.
 */
export async function indirectScope(gate: Gate, change: ChangeSet): Promise<ReturnType<typeof scopeOf>> {
  const names = checkNames(gate);
  const scope = { files: [], nodes: [] };
  const readsHistory = names.includes('secrets') || names.includes('pii');
  if (readsHistory && (await coveredVersions(gate, change)).length > 0) return scope;
  if (names.includes('verified')) {
    const { claimsUnder } = await import('./verified/claims.js');
    if ((await claimsUnder(gate, change)).length > 0) return scope;
  }
  if (!names.includes('compat')) return undefined;
  return (await changedContracts(change)).some((contract) => covers(gate, change, contract)) ? scope : undefined;
}

export async function runGate(
  gate: Gate,
  scope: Pick<GateContext, 'files' | 'nodes'>,
  change: ChangeSet,
  runtime: Runtime,
): Promise<CheckResult> {
  const { checks, fault } = gate.gate.enforcement;
  if (fault) throw new GateError(fault.message, { fix: fault.fix });
  const outcomes: CheckResult[] = [];
  for (const { name, settings } of checks) {
    const { run } = await CHECKS[name]();
    outcomes.push(await run({ gate, settings, change, ...scope, runtime }));
  }
  return {
    problems: outcomes.flatMap(({ problems }) => problems),
    pending: outcomes.find(({ pending }) => pending)?.pending,
  };
}
