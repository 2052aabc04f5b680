// A workflow file, as far as it decides which result a job gives.
import { data, Evaluator, Lexer, Parser } from '@actions/expressions';
import { parse } from 'yaml';
import * as z from 'zod';
import { JOB_NAME_LINES, UPKEEP_JOB } from '../../render/workflow.js';

const names = z.union([z.string().transform((name) => [name]), z.array(z.string())]);
const triggerSchema = z.looseObject({ types: names.optional() }).catch({});
const permissionsSchema = z.union([z.string(), z.record(z.string(), z.string())]).nullish();
const stepSchema = z.object({
  uses: z.string().default(''),
  if: z.unknown().optional(),
  'continue-on-error': z.unknown().optional(),
  with: z.record(z.string(), z.unknown()).nullish(),
});
const jobSchema = z.object({
  name: z.coerce.string().optional(),
  if: z.unknown().optional(),
  permissions: permissionsSchema,
  steps: z.array(stepSchema).default([]),
});

const workflowSchema = z.object({
  on: z.union([
    names.transform((events) => Object.fromEntries(events.map((event) => [event, triggerSchema.parse({})]))),
    z.record(z.string(), triggerSchema),
  ]),
  permissions: permissionsSchema,
  jobs: z.record(z.string(), jobSchema),
});

export type Workflow = z.infer<typeof workflowSchema>;

/** One job of a workflow. */
export interface WorkflowJob {
  path: string;
  workflow: Workflow;
  id: string;
}

export function readWorkflow(text: string): Workflow | undefined {
  try {
    return workflowSchema.parse(parse(text, { logLevel: 'error' }));
  } catch {
    return undefined;
  }
}

/** The name of the job's check on an event. Undefined when it depends on more than the event's name. */
export function jobName({ workflow, id }: WorkflowJob, event: string): string | undefined {
  const context = new data.Dictionary({ key: 'event_name', value: new data.StringData(event) });
  const evaluate = (_whole: string, source: string) => {
    const { tokens } = new Lexer(source.replaceAll('github.event_name', 'event_name')).lex();
    return new Evaluator(new Parser(tokens, ['event_name'], []).parse(), context).evaluate().coerceString();
  };
  try {
    return (workflow.jobs[id]?.name ?? id).replace(/\$\{\{([^]*?)\}\}/g, evaluate);
  } catch {
    return undefined;
  }
}

export const gateEventOf = ({ on }: Workflow): string | undefined =>
  ['pull_request', 'pull_request_target'].find((event) => event in on);

/** Whether the job has, on this event, the name that marks it as no verdict. */
export function isUpkeep(job: WorkflowJob, event: string): boolean {
  const gateName = jobName(job, gateEventOf(job.workflow) ?? 'pull_request');
  return jobName(job, event) === UPKEEP_JOB && gateName !== undefined && gateName !== UPKEEP_JOB;
}

/** Whether a review's job gives a second result under the gate's name, and leaves the first one standing. */
export function doublesOnReview(job: WorkflowJob): boolean {
  const gateEvent = gateEventOf(job.workflow);
  if (!gateEvent || !('pull_request_review' in job.workflow.on)) return false;
  const name = jobName(job, gateEvent);
  return name !== undefined && name === jobName(job, 'pull_request_review');
}

/** The lines that end that, under the name that the team requires now. */
export function renamingOf(job: WorkflowJob): { old?: string; line: string } {
  const gateEvent = gateEventOf(job.workflow) ?? 'pull_request';
  const name = (jobName(job, gateEvent) ?? 'Intent').replaceAll("'", "''");
  const line = JOB_NAME_LINES[1]!.replace("'pull_request'", `'${gateEvent}'`).replace("'Intent'", () => `'${name}'`);
  const old = job.workflow.jobs[job.id]?.name;
  return { old: old && `name: ${old}`, line };
}

/** What the job's token may do with one resource. Undefined when the repository's settings decide. */
export function permissionOf({ workflow, id }: WorkflowJob, resource: string): string | undefined {
  const permissions = workflow.jobs[id]?.permissions ?? workflow.permissions;
  if (typeof permissions === 'string') return permissions.replace('-all', '');
  return permissions ? (permissions[resource] ?? 'none') : undefined;
}
