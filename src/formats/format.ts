import type { Diagnostic, Level } from '../model/finding.js';
import type { Edge, Node } from '../model/graph.js';
import type { Source } from './source.js';

export interface Reading {
  nodes: Node[];
  edges: Edge[];
  diagnostics: Diagnostic[];
  /** What `intent index` says about files that were passed over. These are no findings. */
  notices?: string[];
}

/** A spec format. Its reader also detects it: where the format is not in use, it finds nothing, and cheaply. */
export interface Format {
  name: string;
  /** Its files can say that a spec is approved, so `spec-not-approved` applies. */
  recordsApproval?: boolean;
  /**
   * Its own checks and their default levels. A diagnostic names one as `<format>/<check>`. Two are run for any format
   * that lists them: `duplicate-id` and `unresolved-reference`.
   */
  checks?: Record<string, Exclude<Level, 'block'>>;
  read(source: Source): Promise<Reading>;
}

export const emptyReading = (): Reading => ({ nodes: [], edges: [], diagnostics: [] });

// More arguments than this could overflow the stack.
const LISTS_PER_CALL = 10_000;

/** `flat` would do, but is many times slower on tens of thousands of nodes. */
function joined<T>(lists: T[][]): T[] {
  let all: T[] = [];
  for (let start = 0; start < lists.length; start += LISTS_PER_CALL)
    all = all.concat(...lists.slice(start, start + LISTS_PER_CALL));
  return all;
}

export function mergeReadings(readings: Iterable<Reading>): Reading {
  const all = [...readings];
  const notices = joined(all.filter((reading) => reading.notices).map((reading) => reading.notices!));
  return {
    nodes: joined(all.map(({ nodes }) => nodes)),
    edges: joined(all.map(({ edges }) => edges)),
    diagnostics: joined(all.map(({ diagnostics }) => diagnostics)),
    ...(notices.length > 0 && { notices }),
  };
}
