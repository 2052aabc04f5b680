import type * as z from 'zod';
import { describeIssue } from '../parsing/yaml.js';
import type { FileChange } from '../git/changes.js';
import type { Repository } from '../git/repository.js';
import type { ChangeSet } from '../change/change-set.js';
import type { Gate } from '../graph/gate-scope.js';
import type { Problem } from '../model/finding.js';
import type { Node } from '../model/graph.js';
import type { TestResults } from '../model/test-results.js';
import type { ModelSettings } from './model-settings.js';

/** What the door that asked for the review allows and offers. */
export interface Runtime {
  repository: Repository;
  /** Missing when the head is the work tree. */
  headCommit?: string;
  commands: 'run' | 'skip' | 'await-check';
  model?: ModelSettings;
  results?: TestResults;
}

export interface GateContext {
  gate: Gate;
  /** Unchecked: a builtin rule's `config` or argument, and for other kinds the whole of `enforced_by`. */
  settings: unknown;
  change: ChangeSet;
  /** The changed files that the gate covers. Neither `ignore` nor `exempt` takes any away. */
  files: FileChange[];
  /** The covered documents, interfaces and components that are new or changed in meaning, as they are at the head. */
  nodes: Node[];
  runtime: Runtime;
}

export interface CheckResult {
  problems: Problem[];
  /** It cannot tell yet. `check` is the CI check that will. */
  pending?: { reason: string; check?: string };
}

/** One kind of gate. Whatever it throws makes the gate `error`. */
export type Check = (context: GateContext) => CheckResult | Promise<CheckResult>;

/** The docs, SARIF's help and `intent explain` take their words from here. Run `npm run generate` after an edit. */
export interface DescribedCheck {
  /** A sentence that follows "Fails when". */
  failsWhen: string;
  why: string;
  run: Check;
}

/** Why a gate cannot run, in words for its users, and where, if not in the gate's own file. */
export class GateError extends Error {
  override name = 'GateError';

  constructor(
    message: string,
    readonly details: Partial<Pick<Problem, 'path' | 'line' | 'fix' | 'excerpt'>> = {},
  ) {
    super(message);
  }
}

export function settingsOf<T>({ settings }: GateContext, schema: z.ZodType<T>): T {
  const result = schema.safeParse(settings);
  if (result.success) return result.data;
  throw new GateError(`its \`enforced_by\` is not valid (${describeIssue(result.error.issues[0]!)})`);
}
