import { GateError, type Runtime } from '../gates/check.js';
import { NEVER_PREVIEWED } from '../gates/index.js';
import { runGate, indirectScope, scopeOf } from '../gates/run.js';
import type { ChangeSet } from '../change/change-set.js';
import { activeGates, checkNames, isTarget, type Gate } from '../graph/gate-scope.js';
import { digest } from '../model/digest.js';
import { messageOf } from '../model/errors.js';
import { quoted, type Level } from '../model/finding.js';
import type { Node } from '../model/graph.js';
import type { Finding, GateResult } from '../model/report.js';
import { toFindings } from './findings.js';

interface Judged {
  result: GateResult;
  findings: Finding[];
}

function resultOf({ id, title, path, line }: Node, level: Level, status: GateResult['status']): GateResult {
  return { id, level, status, title, path, line };
}

function errored(gate: Node, level: Level, error: unknown): Judged {
  const cause = messageOf(error).replace(/\.$/, '');
  const details = error instanceof GateError ? error.details : {};
  const problem = {
    message: `The gate could not run: ${cause}.`,
    fix: details.fix ?? (details.path ? 'Correct the file.' : "Correct the gate's file in a pull request of its own."),
    path: details.path ?? gate.path,
    line: details.line ?? gate.line,
    excerpt: details.excerpt,
    key: cause,
  };
  const findings = toFindings([problem], { rule: 'gate-error', group: 'gates', gate: gate.id, level });
  return {
    result: { ...resultOf(gate, level, 'error'), reason: problem.message, fingerprint: findings[0]!.fingerprint },
    findings,
  };
}

/** A component that cannot be read has no paths, so nobody knows whether the changed code is its code. */
function unreadableTarget(gate: Gate, change: ChangeSet): Node | undefined {
  const isUnknown = (component: Node): boolean =>
    isTarget(gate, component) && change.sides.every(({ graph }) => !graph.get(component.id)?.codePaths);
  const component = change.policy.graph.ofType('component').find((node) => node.unreadable && isUnknown(node));
  return component && change.files.some(({ path }) => !change.isIntentFile(path)) ? component : undefined;
}

async function judge(gate: Gate, level: Level, change: ChangeSet, runtime: Runtime): Promise<Judged> {
  const unreadable = unreadableTarget(gate, change);
  if (unreadable) {
    const { id, path, line } = unreadable;
    return errored(gate, level, new GateError(`its target ${quoted(id)} cannot be read`, { path, line }));
  }

  const scope = scopeOf(gate, change) ?? (await indirectScope(gate, change));
  if (!scope) return { result: resultOf(gate, level, 'skipped'), findings: [] };
  if (level === 'info' && checkNames(gate).some((name) => NEVER_PREVIEWED.has(name))) {
    return {
      result: { ...resultOf(gate, level, 'skipped'), reason: 'It is new, and runs once it is merged.' },
      findings: [],
    };
  }
  try {
    const { problems, pending } = await runGate(gate, scope, change, runtime);
    const rule = gate.gate.enforcement.reportsAs;
    const findings = toFindings(problems, { rule, group: 'gates', gate: gate.id, level });
    if (findings.some((finding) => finding.introduced && finding.level === level))
      return { result: resultOf(gate, level, 'fail'), findings };
    if (!pending) return { result: resultOf(gate, level, 'pass'), findings };
    const waiting = { reason: pending.reason, waiting_for: pending.check, fingerprint: digest([gate.id, 'pending']) };
    return { result: { ...resultOf(gate, level, 'pending'), ...waiting }, findings };
  } catch (error) {
    return errored(gate, level, error);
  }
}

/** Nobody knows what such a gate covers, so it stops every pull request but one that edits its file. */
function unreadableGates({ policy, files }: ChangeSet): Judged[] {
  return policy.graph
    .ofType('gate')
    .filter((gate) => gate.unreadable && files.length > 0 && !files.some(({ path }) => path === gate.path))
    .map((gate) => errored(gate, 'block', new GateError(`${quoted(gate.path)} cannot be read on the target branch`)));
}

/** The gates of the target branch, then a preview of those that the pull request adds or switches on. */
export async function runGates(
  change: ChangeSet,
  runtime: Runtime,
): Promise<{ gates: GateResult[]; findings: Finding[] }> {
  const inForce = activeGates(change.policy.graph);
  const isNew = ({ id }: Gate): boolean =>
    !change.policy.graph.get(id)?.gate?.active && !change.base.graph.get(id)?.gate?.active;
  const judged = unreadableGates(change);
  // One at a time: commands share the work tree.
  for (const gate of inForce) judged.push(await judge(gate, gate.gate.level, change, runtime));
  for (const gate of activeGates(change.head.graph).filter(isNew))
    judged.push(await judge(gate, 'info', change, runtime));
  return { gates: judged.map(({ result }) => result), findings: judged.flatMap(({ findings }) => findings) };
}
