// What bootstrap finds out, before anything is written.
import type { ContractKind } from '../../model/contract.js';
import { isUnder } from '../../model/globs.js';

/** A folder that will be a component. */
export interface ComponentFolder {
  folder: string;
  /** Why it is taken for one: "its package.json". */
  evidence: string;
  /** What manifests call it. */
  names: string[];
  /** What its manifest depends on: other names, or folders. */
  wants: WantedDependency[];
}

export type WantedDependency = ({ name: string } | { folder: string }) & { evidence: string };

export interface Dependency {
  from: ComponentFolder;
  to: ComponentFolder;
  confidence: number;
  evidence: string;
}

export interface FoundContract {
  kind: ContractKind;
  paths: string[];
  title: string;
}

/** Below 1, because nobody has confirmed any of them. */
export const CONFIDENCE = { manifest: 0.95, import: 0.9, terraform: 0.8, compose: 0.7, kubernetes: 0.5 };

/** The innermost unit that holds a path. */
export function unitAt(units: ComponentFolder[], path: string): ComponentFolder | undefined {
  const holding = units.filter(({ folder }) => isUnder(path, folder));
  return holding.reduce<ComponentFolder | undefined>(
    (best, unit) => (best && best.folder.length >= unit.folder.length ? best : unit),
    undefined,
  );
}
