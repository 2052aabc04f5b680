import type { Rule } from '../rule.js';

export const nameMismatch: Rule = {
  name: 'name-mismatch',
  firesWhen:
    'A requirement states a name, such as an option, a variable, a route or a message, and the pull request takes it out of the code that served it, or changes it in the requirement alone.',
  why: 'Users and other programs rely on the names that a spec promises.',
  level: 'warn',
  group: 'drift',
  async onChange(change) {
    if (change.base.graph.nodes.size === 0) return [];
    return (await import('./problems.js')).nameProblems(change);
  },
};
