import type { ChangeSet } from '../../change/change-set.js';
import { activeGates, coversNode, type Gate } from '../../graph/gate-scope.js';
import { strictest, type Level, type RuleLevel } from '../../model/finding.js';
import type { Node } from '../../model/graph.js';
import type { RuleBook } from '../rule.js';

export interface Loss {
  /** The level of the strictest gate or rule that loses force. Nothing, when none does. */
  level: Level | undefined;
  message: string;
  path: string;
  line: number;
  node?: string;
  /** What the new state is, so that a waiver of this edit does not cover the next. */
  detail?: string;
}

/** Says how much force there is to lose. Edits are taken from the merge base, and force from the target branch. */
export class LevelsInForce {
  readonly gates: Gate[];

  constructor(
    readonly change: ChangeSet,
    readonly rules: RuleBook,
  ) {
    this.gates = activeGates(change.policy.graph);
  }

  ofRule(name: string): RuleLevel {
    return this.rules.levelOf(name, this.change.policy);
  }

  /** `node` is from the merge base. */
  ofGatesOn(node: Node, isConcerned: (gate: Gate) => boolean = () => true): Level | undefined {
    const covering = this.gates.filter((gate) => isConcerned(gate) && coversNode(gate, this.change.base.graph, node));
    return strictest(covering.map(({ gate }) => gate.level));
  }

  /** The strictest of the rules that keep code to its specs. */
  ofDriftRules(): Level | undefined {
    const configured = Object.keys(this.change.policy.config.rules).filter((name) => this.rules.isAboutCode(name));
    return strictest(['code-without-spec', ...configured].map((name) => this.ofRule(name)));
  }
}
