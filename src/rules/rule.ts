import type { ChangeSet } from '../change/change-set.js';
import type { Intent } from '../graph/intent.js';
import type { Level, Problem, RuleLevel } from '../model/finding.js';
import type { Finding } from '../model/report.js';

/** The docs, SARIF's help, the config's schema and `intent explain` come from here: `npm run generate` after an edit. */
export interface Rule {
  name: string;
  /** A sentence that follows "Fires when", in plain text with names in backticks. */
  firesWhen: string;
  /** The harm that it prevents. */
  why: string;
  /** Its level unless the config sets another. */
  level: Level;
  /** The check run that shows it. */
  group: Exclude<Finding['group'], 'gates'>;
  /** Judges one tree. `lint` runs it, and a review runs it on both sides and counts what is new. */
  onTree?(intent: Intent, rules: RuleBook): Problem[] | Promise<Problem[]>;
  /** Judges one tree at a cost that only `lint` pays. A review finds the same with `onChange`. */
  onLint?(intent: Intent): Promise<Problem[]>;
  /** Judges what a pull request does. */
  onChange?(change: ChangeSet, rules: RuleBook): Problem[] | Promise<Problem[]>;
  /** `onTree` is also run on the tree that merging would give, when the target branch has moved on. */
  holdsAfterMerge?: boolean;
}

/** What a rule may know of the others. */
export interface RuleBook {
  names: string[];
  isAboutCode(name: string): boolean;
  levelOf(name: string, intent: Pick<Intent, 'config'>): RuleLevel;
}
