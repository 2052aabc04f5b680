// What the page may ask, and what it gets. The server answers on demand, and an exported file holds every answer.
import type { Coverage } from '../queries/coverage.js';
import type { Drift } from '../queries/drift.js';
import type { Overview } from '../queries/overview.js';
import type { Reached } from '../queries/reach.js';
import type { TraceRow } from '../queries/trace.js';
import type { Problem } from '../model/finding.js';
import type { Edge, Node } from '../model/graph.js';
import type { Report } from '../model/report.js';
import type { ChangeEntry } from '../render/change-tree.js';
import type { RequirementEdit } from '../render/touched/edits.js';
import type { Row } from '../render/touched/rows.js';

export type Ends = Pick<Edge, 'type' | 'src' | 'dst'>;

export type MapNode = Pick<
  Node,
  'id' | 'type' | 'title' | 'path' | 'line' | 'status' | 'done' | 'label' | 'parent' | 'text' | 'owners' | 'edited'
> & {
  /** Its other files: those of a folder, or a contract. */
  moreFiles?: string[];
  /** A change that is finished. It is the history of the specs that it changed, and no neighbour of theirs. */
  isHistory?: true;
};

export interface MapEdge extends Ends {
  /** Set while nobody has confirmed the edge. */
  doubt?: Pick<Edge, 'confidence' | 'evidence'> & { confirmable: boolean };
}

export interface MapData {
  name: string;
  /** A short commit id, or "work tree". */
  revision: string;
  nodes: MapNode[];
  edges: MapEdge[];
  /** Files that could not be read, and the like. */
  problems: Pick<Problem, 'path' | 'line' | 'message' | 'fix'>[];
}

export interface FileData {
  text: string;
  isMarkdown: boolean;
  isCut: boolean;
}

export interface ReviewData {
  report: Report;
  entries: ChangeEntry[];
  edits: RequirementEdit[];
  rows: { sure: Row[]; unsure: Row[] };
  progress: string[];
  changedFiles: number;
  /** What the change touches and what lies next to that, from both sides. */
  nodes: MapNode[];
  edges: MapEdge[];
}

export interface TraceData {
  specs: string[];
  interfaces: string[];
  gates: string[];
  rows: (Omit<TraceRow, 'node'> & { id: string })[];
}

/** Why a question has no answer here. */
export interface Unavailable {
  reason: string;
}

export interface Answers {
  map: MapData;
  review: ReviewData | Unavailable;
  dashboard: { coverage: Coverage; drift: Drift | Unavailable };
  /** `note` says why history tells nothing. */
  overview: Overview & { note?: string };
  /** The prose of each document, by its id. Only a search needs it. */
  prose: [id: string, text: string][];
  /** By path. */
  file: FileData;
  /** By node id. */
  impact: Reached[];
  trace: TraceData;
}

export type Question = keyof Answers;

export const QUESTIONS: Question[] = ['map', 'review', 'dashboard', 'overview', 'prose', 'file', 'impact', 'trace'];

export const edgeKey = ({ type, src, dst }: Ends): string => JSON.stringify([type, src, dst]);
