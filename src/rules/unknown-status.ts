import type { Rule } from './rule.js';

/** The readers report it. */
export const unknownStatus: Rule = {
  name: 'unknown-status',
  firesWhen: 'The status of a spec, ADR, feature, interface or gate is none that we know.',
  why: 'A misspelt status leaves a spec unapproved, or a gate switched off.',
  level: 'warn',
  group: 'graph',
};
