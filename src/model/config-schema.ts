import * as z from 'zod';
import { inAnyCase } from './any-case.js';
import { DEFAULT_ARTIFACT } from './config.js';
import { GLOB_LIMITS, isWithinLimits } from './globs.js';

const globs = z.array(z.string().min(1).refine(isWithinLimits, `expected ${GLOB_LIMITS}`)).default([]);
const folder = (fallback: string) => z.string().min(1).default(fallback);

// YAML 1.1 writers save `off` as `false`.
const ruleLevel = z.union([z.enum(['block', 'warn', 'info', 'off']), z.literal(false).transform(() => 'off' as const)]);

const formatSetting = z.union([z.boolean(), z.enum(['on', 'off']), z.object({ paths: z.array(z.string().min(1)) })]);

export const configSchema = z.object({
  version: z.union([z.string(), z.number()]).default('1.0').describe('The version of this file format.'),
  mode: inAnyCase(z.enum(['enforce', 'report']))
    .prefault('enforce')
    .describe('`report` says what would block, and passes.'),
  paths: z
    .object({
      components: folder('components/'),
      intent: folder('intent/'),
      interfaces: folder('interfaces/'),
      gates: folder('gates/'),
    })
    .prefault({})
    .describe('Where the native files are.'),
  ignore: globs.describe('Globs of files that hold no specs.'),
  exempt: globs.describe('Globs of code that needs no spec.'),
  rules: z.record(z.string(), inAnyCase(ruleLevel)).default({}).describe('The level of each rule.'),
  formats: z.record(z.string(), formatSetting).default({}).describe('Switches a format off, or names its folders.'),
  issues: z
    .object({
      enabled: z.boolean().default(true),
      labels: z.array(z.string().min(1)).default(['intent']),
      per: inAnyCase(z.enum(['task', 'group']))
        .prefault('task')
        .describe('One issue for each task, or for each group of tasks.'),
    })
    .prefault({})
    .describe('The issues that an approved spec opens.'),
  comment: inAnyCase(z.enum(['auto', 'findings']))
    .prefault('auto')
    .describe('`findings` writes no comment on a pull request whose only news is what it touches.'),
  junit: z
    .object({ artifact: z.string().min(1).default(DEFAULT_ARTIFACT), workflow: z.string().min(1).optional() })
    .optional()
    .describe('The workflow artifact from which the App reads test results.'),
  hub: z
    .string()
    .regex(/^[\w.-]+\/[\w.-]+$/, 'expected owner/name')
    .optional()
    .describe('Another repository whose specs govern this code.'),
});
