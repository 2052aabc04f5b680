import type { GateDefinition } from './gate.js';

export const NODE_TYPES = [
  'component',
  'spec',
  'adr',
  'interface',
  'gate',
  'risk',
  'rollout',
  'feature',
  'data',
  'slo',
  'runbook',
  'dashboard',
  'requirement',
  'task',
  'doc',
] as const;
export type NodeType = (typeof NODE_TYPES)[number];

export const STATUSES = [
  'draft',
  'proposed',
  'approved',
  'implemented',
  'rejected',
  'superseded',
  'deprecated',
  'archived',
] as const;
export type Status = (typeof STATUSES)[number];

export const EDGE_TYPES = [
  'belongs_to',
  'decided_by',
  'provides',
  'consumes',
  'depends_on',
  'gated_by',
  'supersedes',
  'relates_to',
  'implements',
  'verifies',
] as const;
export type EdgeType = (typeof EDGE_TYPES)[number];

export type Priority = 'P0' | 'P1' | 'P2' | 'P3';
export type Effort = 'XS' | 'S' | 'M' | 'L' | 'XL';

/** A named part of a document. `text` is its meaning: wrapping, bullet style and ticks are gone. */
export interface Section {
  name: string;
  line: number;
  text: string;
  /** It lists requirements or tasks. Their text is in their own nodes, and not here. */
  hasParts?: boolean;
  /** Set when the section lies in another file than the node's own, as in a spec that is a folder. */
  path?: string;
}

/** One of the named examples below a requirement. Its words are in that requirement's `text`. */
export interface Scenario {
  name: string;
  line: number;
  endLine: number;
}

/** What a proposal does to a requirement of another spec. */
export interface Delta {
  operation: 'added' | 'modified' | 'removed' | 'renamed';
  /** The id that the requirement has, or will have once added. */
  target: string;
  renamedTo?: string;
  title: string;
  text: string;
  scenarios?: Scenario[];
  path: string;
  line: number;
}

/** Nodes come out of a cache that base and head share, so nothing may change one after it is made. */
export interface Node {
  id: string;
  type: NodeType;
  title: string;
  path: string;
  line: number;
  format: string;
  status?: Status;
  /** The status as the file spells it. */
  statusText?: string;
  /** The status only says how far the work is, as a ticked box does, so it is no part of the meaning. */
  statusIsProgress?: boolean;
  /** Nothing says whether its work is still open, so the files that it names serve only impact and trace. */
  governsNoCode?: boolean;
  kind?: string;
  done?: boolean;
  /** Nobody ticks it: it is done when the task that holds it is. */
  doneWithParent?: boolean;

  /** What the team calls it where the id is longer: `FR-004`, `T012`, `3.2`. */
  label?: string;
  /** Other names that cite it, such as a feature's folder name or `ADR-7`. */
  aliases?: string[];
  /** The spec that holds this requirement or task. It implies a `belongs_to` edge. */
  parent?: string;
  /** The id comes from a position in a list, so versions are matched by their text first. */
  positional?: boolean;
  /** It stands in for a file that cannot be read. */
  unreadable?: boolean;
  endLine?: number;
  /** The meaning of a small node, such as a requirement. A document has `sections` instead. */
  text?: string;
  sections?: Section[];
  scenarios?: Scenario[];
  /** The other files of a spec that is a folder. */
  files?: string[];
  /** Further facts that are part of its meaning, such as a component's tier. */
  attributes?: Record<string, unknown>;

  /** Globs of a component's code, or the files and folders that a task, plan or requirement names. */
  codePaths?: string[];
  /** Files that a spec's other pages quote, such as its design. They are a hint, and govern nothing. */
  mentionedPaths?: string[];
  owners?: string[];
  /** A component's allow-list, where it has one. */
  allowedDependencies?: string[];
  /** The files of an interface's contract. */
  contracts?: string[];
  gate?: GateDefinition;
  deltas?: Delta[];
  /** The requirements of other specs that a finished proposal added or edited, by the ids that they had then. */
  edited?: string[];
  /** Its prose and its parts were not read, so any part that is cited may exist. */
  isSummary?: boolean;
  /** A proposal's files that hold deltas where its tool does not look for them. */
  strayDeltaFiles?: string[];
  /** Its number, where the documents of a folder are counted and their ids do not show a repeat. */
  serial?: { folder: string; number: number };
  /** Passages of its prose that cite its own requirements by number. */
  citations?: { passage: string; labels: string[]; path: string; line: number }[];
  revision?: number;

  priority?: Priority;
  effort?: Effort;
  /** A task's phase. A phase starts when the earlier ones are finished. */
  phase?: { order: number; title: string };
  /** The numbered group of a task, as the 2 of `2.3`. It gives the order where nothing else does. */
  group?: { order: number; title: string };
  parallel?: boolean;
  optional?: boolean;
}

/**
 * A task `implements` the requirements that it serves, `depends_on` the tasks before it, and `belongs_to` a parent
 * task. Code is no node: where it implements or verifies one, `src` is its path.
 */
export interface Edge {
  type: EdgeType;
  src: string;
  dst: string;
  /** 1 when someone wrote it down, less when it is inferred. */
  confidence: number;
  /** For people to read. No code may depend on its words. */
  evidence: string;
  /** The label that it is written under, such as `Decided by`. */
  label?: string;
  /** It follows from where a file lies, and no line says it. */
  implied?: boolean;
  /** Where it is written. */
  path: string;
  line: number;
  /** An end may live outside this repository, so a missing one is no fault. */
  external?: boolean;
  /** It follows from the layout or from text that is compared anyway, so a diff leaves it out. */
  derived?: boolean;
}

export const isApproved = (node: Node | undefined): boolean =>
  node?.status === 'approved' || node?.status === 'implemented';

/** Requirements and tasks, which live inside a document. */
export const isPart = (node: Node): boolean => node.type === 'requirement' || node.type === 'task';
