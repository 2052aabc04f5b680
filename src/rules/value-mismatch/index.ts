import type { Rule } from '../rule.js';

export const valueMismatch: Rule = {
  name: 'value-mismatch',
  firesWhen: 'A number in code and a requirement about the same thing disagree.',
  why: 'One of the two is wrong, and tests that were written from the code will not show it.',
  level: 'warn',
  group: 'drift',
  async onChange(change) {
    if (change.head.graph.nodes.size === 0) return [];
    return (await import('./problems.js')).valueProblems(change);
  },
};
