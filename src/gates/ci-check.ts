import * as z from 'zod';
import { quoted } from '../model/finding.js';
import { GateError, settingsOf, type Check, type GateContext, type CheckResult, type DescribedCheck } from './check.js';
import { contentKey } from './content-key.js';

export const CHECK_WAIT_MINUTES = 60;

export function awaitCheck(context: GateContext, name: string): CheckResult {
  const { gate, change } = context;
  const { ci } = change.pullRequest;
  const state = ci?.checks.find((check) => check.name === name)?.state;
  if (state === 'success') return { problems: [] };
  if (state === 'failure') {
    const message = `The CI check ${quoted(name)} failed on this commit.`;
    return {
      problems: [
        {
          message,
          fix: 'Read its log, fix the cause and push.',
          path: gate.path,
          line: gate.line,
          key: contentKey(context),
        },
      ],
    };
  }
  if (!ci)
    return {
      problems: [],
      pending: { reason: `It needs the result of the CI check ${quoted(name)}, which is not known here.`, check: name },
    };
  if (ci.waitedMinutes >= CHECK_WAIT_MINUTES) {
    throw new GateError(`the CI check ${quoted(name)} gave no result in ${CHECK_WAIT_MINUTES} minutes`, {
      fix: 'Make sure that a job of exactly that name runs on this commit. The review runs again when it completes.',
    });
  }
  return { problems: [], pending: { reason: `It waits for the CI check ${quoted(name)}.`, check: name } };
}

const runCiCheck: Check = (context) =>
  awaitCheck(context, settingsOf(context, z.object({ name: z.string().min(1) })).name);

export const ciCheck: DescribedCheck = {
  failsWhen: 'The named CI check fails on the same commit.',
  why: 'It makes a job required only for the changes that the gate covers.',
  run: runCiCheck,
};
