import { approvalMissing } from './approval-missing.js';
import { codeWithoutSpec } from './code-without-spec.js';
import { conflictingChange } from './conflicting-change.js';
import { danglingLink } from './dangling-link.js';
import { danglingTrace } from './dangling-trace.js';
import { dependencyCycle } from './dependency-cycle.js';
import { duplicateId } from './duplicate-id.js';
import { FORMAT_RULES } from './formats/index.js';
import { READER_CHECKS } from './formats/reader-checks.js';
import { interfaceWithoutGate } from './interface-without-gate.js';
import { leftoverMarker } from './leftover-marker.js';
import { missingSection } from './missing-section.js';
import { nameMismatch } from './name-mismatch/index.js';
import { policyWeakened } from './policy-weakened.js';
import { protectedCode } from './protected-code.js';
import type { Rule, RuleBook } from './rule.js';
import { specNotApproved } from './spec-not-approved.js';
import { staleLock } from './stale-lock.js';
import { staleTrace } from './stale-trace.js';
import { taskWithoutChange } from './task-without-change.js';
import { undeclaredDependency } from './undeclared-dependency.js';
import { unknownConfigKey } from './unknown-config-key.js';
import { unknownStatus } from './unknown-status.js';
import { unownedCode } from './unowned-code.js';
import { unreadableFile } from './unreadable-file.js';
import { valueMismatch } from './value-mismatch/index.js';

/** Every rule. Readers also report under these names, and some rules have no other source. */
export const RULES: Rule[] = [
  unreadableFile,
  duplicateId,
  danglingLink,
  dependencyCycle,
  policyWeakened,
  missingSection,
  unknownStatus,
  unknownConfigKey,
  conflictingChange,
  codeWithoutSpec,
  specNotApproved,
  approvalMissing,
  interfaceWithoutGate,
  undeclaredDependency,
  unownedCode,
  danglingTrace,
  staleTrace,
  taskWithoutChange,
  valueMismatch,
  nameMismatch,
  staleLock,
  protectedCode,
  leftoverMarker,
  ...READER_CHECKS,
  ...FORMAT_RULES,
];

const RULE_BY_NAME = new Map(RULES.map((rule) => [rule.name, rule]));

const groupOf = (name: string): Rule['group'] => RULE_BY_NAME.get(name)?.group ?? 'graph';

export const RULE_BOOK: RuleBook = {
  names: [...RULE_BY_NAME.keys()],
  isAboutCode: (name) => groupOf(name) === 'drift',
  levelOf: (name, { config }) => config.rules[name] ?? RULE_BY_NAME.get(name)?.level ?? 'info',
};
