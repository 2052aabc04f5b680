import type { CheckName } from '../model/gate.js';
import type { DescribedCheck } from './check.js';

/** Every builtin rule and kind of gate. Each loads on first use. */
export const CHECKS: Record<CheckName, () => Promise<DescribedCheck>> = {
  require_sections: async () => (await import('./document-shape.js')).requireSections,
  require_links: async () => (await import('./document-shape.js')).requireLinks,
  max_missing_links: async () => (await import('./document-shape.js')).maxMissingLinks,
  'requires-link': async () => (await import('./document-shape.js')).requiresLinkTo,
  ears: async () => (await import('./document-wording.js')).ears,
  no_placeholders: async () => (await import('./document-wording.js')).noPlaceholders,
  no_open_questions: async () => (await import('./document-wording.js')).noOpenQuestions,
  compat: async () => (await import('./compat.js')).compat,
  'dependency-check': async () => (await import('./dependency-check.js')).dependencyCheck,
  'no-db-direct': async () => (await import('./forbidden-imports.js')).noDbDirect,
  'forbidden-imports': async () => (await import('./forbidden-imports.js')).forbiddenImports,
  secrets: async () => (await import('./sensitive-data.js')).secrets,
  pii: async () => (await import('./sensitive-data.js')).pii,
  approval: async () => (await import('./approval.js')).approval,
  verified: async () => (await import('./verified/index.js')).verified,
  pattern: async () => (await import('./pattern.js')).pattern,
  'lint-rule': async () => (await import('./lint-rule.js')).lintRule,
  threshold: async () => (await import('./threshold.js')).threshold,
  command: async () => (await import('./command.js')).command,
  check: async () => (await import('./ci-check.js')).ciCheck,
  ai: async () => (await import('./ai.js')).ai,
};

/** These act outside the review, so a gate that a pull request brings along does not get to run them. */
export const NEVER_PREVIEWED = new Set<CheckName>(['command', 'check', 'ai']);
