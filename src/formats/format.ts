import { chunked } from '../model/collections.js';
import type { Diagnostic, Level } from '../model/finding.js';
import type { Edge, Node } from '../model/graph.js';
import type { Source } from './source.js';

export interface Reading {
  nodes: Node[];
  edges: Edge[];
  diagnostics: Diagnostic[];
  /** What `intent index` says about files that were passed over. These are no findings. */
  notices?: string[];
  /** The documents that gates leave alone until the config names their format. */
  ungated?: string[];
}

/** What code outside `formats/` may know of a format. It asks `traitsOf(node)`, and compares no format's name. */
export interface FormatTraits {
  /** Its files can say that a spec is approved, so `spec-not-approved` applies. */
  recordsApproval?: boolean;
  /** Its specs wait for approval: a draft is not in force, and a missing status is no approval. */
  requiresApproval?: boolean;
  /** People choose its ids. They match in any letter case, must be unique, and stay when a file moves. */
  authoredIds?: boolean;
  /** The order of its tasks is stated by id, and not in prose that we may misread. */
  exactTaskOrder?: boolean;
  /** A component's paths are its own code, where a catalogue's entry may stand for a whole repository. */
  exactCodePaths?: boolean;
  /** A node's code paths come from a lock file that a tool wrote. */
  lockedCodePaths?: boolean;
  /** Its tasks name files in free prose, among routes and the outputs of programs. Only a source file is a promise. */
  pathsInProse?: boolean;
  /** Its links carry labels, so one without a label is only a mention. */
  labelledLinks?: boolean;
  /** It has gates, so a team that uses it can be asked to write one. */
  definesGates?: boolean;
  /** We know how to write its files: `fmt`, `new`, the editor and the viewer may edit them. */
  editable?: boolean;
}

type CheckLevel = Exclude<Level, 'block'>;

/** A spec format. Its reader also detects it: where the format is not in use, it finds nothing, and cheaply. */
export interface Format extends FormatTraits {
  name: string;
  /** The folders that it is found in, where it has any of its own. */
  folders?: string[];
  /** Teams had its files, and their gates, before we read it. No gate starts to judge those files unasked. */
  gatedOnRequest?: boolean;
  /** It goes by common file names, so it must keep out of the folders of a format that is switched off. */
  takesLeftovers?: boolean;
  /**
   * Its own checks and their default levels. A diagnostic names one as `<format>/<check>`. Two are run for any format
   * that lists them, and need only a level: `duplicate-id` and `unresolved-reference`. Any other says when it fires.
   */
  checks?: Record<string, CheckLevel | { level: CheckLevel; firesWhen: string; holdsAfterMerge?: boolean }>;
  read(source: Source): Promise<Reading>;
}

export const emptyReading = (): Reading => ({ nodes: [], edges: [], diagnostics: [] });

// More arguments than this could overflow the stack.
const LISTS_PER_CALL = 10_000;

/** `flat` would do, but is many times slower on tens of thousands of nodes. */
function joined<T>(lists: T[][]): T[] {
  let all: T[] = [];
  for (const some of chunked(lists, LISTS_PER_CALL)) all = all.concat(...some);
  return all;
}

export function mergeReadings(readings: Iterable<Reading>): Reading {
  const all = [...readings];
  const notices = joined(all.filter((reading) => reading.notices).map((reading) => reading.notices!));
  const ungated = joined(all.filter((reading) => reading.ungated).map((reading) => reading.ungated!));
  return {
    nodes: joined(all.map(({ nodes }) => nodes)),
    edges: joined(all.map(({ edges }) => edges)),
    diagnostics: joined(all.map(({ diagnostics }) => diagnostics)),
    ...(notices.length > 0 && { notices }),
    ...(ungated.length > 0 && { ungated }),
  };
}

export const withoutGates = (reading: Reading): Reading =>
  reading.nodes.length === 0
    ? reading
    : { ...reading, ungated: reading.nodes.filter(({ parent }) => !parent).map(({ id }) => id) };
