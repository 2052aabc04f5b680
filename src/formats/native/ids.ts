import type { NodeType } from '../../model/graph.js';

export const NATIVE = 'native';

const TYPE_OF_PREFIX: Record<string, NodeType> = {
  COMP: 'component',
  SPEC: 'spec',
  ADR: 'adr',
  GATE: 'gate',
  RISK: 'risk',
  ROLLOUT: 'rollout',
  FEAT: 'feature',
  CAP: 'feature',
  DATA: 'data',
  SLO: 'slo',
  RUNBOOK: 'runbook',
  DASH: 'dashboard',
  API: 'interface',
  EVT: 'interface',
  SCHEMA: 'interface',
  PROTO: 'interface',
};

/** The folders below `intent/<slug>/`. */
export const TYPE_OF_FOLDER = new Map<string, NodeType>([
  ['specs', 'spec'],
  ['adrs', 'adr'],
  ['risks', 'risk'],
  ['rollouts', 'rollout'],
  ['features', 'feature'],
  ['data', 'data'],
  ['slos', 'slo'],
  ['runbooks', 'runbook'],
  ['dashboards', 'dashboard'],
]);

export function typeOfId(id: string): NodeType | undefined {
  const prefix = /^([a-z]+)-./i.exec(id)?.[1];
  return prefix ? TYPE_OF_PREFIX[prefix.toUpperCase()] : undefined;
}

export const stemOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1).replace(/\.[^.]*$/, '');

/** `SPEC-0042-refunds.md` gives `SPEC-0042`, and `FEAT-refunds.md` gives `FEAT-refunds`. */
export function idInFileName(path: string): string | undefined {
  const stem = stemOf(path);
  if (!typeOfId(stem)) return undefined;
  const id = /^[a-zA-Z]+(?:-[A-Z]+)*-\d+(?![^\W_])/.exec(stem)?.[0] ?? stem;
  return id.replace(/^[a-z]+/i, (prefix) => prefix.toUpperCase());
}

export const defaultComponentId = (path: string): string => `COMP-${stemOf(path).replace(/^COMP-/i, '')}`;

export const defaultGateId = (path: string): string => idInFileName(path) ?? `GATE-${stemOf(path)}`;
