import type { Rule } from './rule.js';

/** The readers report it. */
export const missingSection: Rule = {
  name: 'missing-section',
  firesWhen: 'A native spec or ADR lacks a section that its template requires.',
  why: 'Reviewers can judge a document only by what it says.',
  level: 'warn',
  group: 'graph',
};
