import { readFileSync } from 'node:fs';
import { getInput, getMultilineInput } from '@actions/core';
import { CannotJudge } from '../model/errors.js';
import { quoted } from '../model/finding.js';

export interface Inputs {
  event: string;
  payload: Record<string, unknown>;
  token: string;
  runCommands: boolean;
  junit: string[];
  checkRuns: boolean;
  issues: boolean;
  viewer: boolean;
  waitMinutes: number;
}

/** Events whose job has the pull request's own, low rights. On any other, its code must stay data. */
const UNPRIVILEGED_EVENTS = ['pull_request', 'pull_request_review', 'merge_group'];

function flag(name: string, fallback: boolean): boolean {
  const value = getInput(name).toLowerCase();
  if (value === '' || value === 'auto') return fallback;
  if (value === 'true' || value === 'false') return value === 'true';
  throw new CannotJudge(`The input \`${name}\` must be true or false, and is ${quoted(value)}.`);
}

export function readInputs(): Inputs {
  const { GITHUB_EVENT_NAME: event, GITHUB_EVENT_PATH: eventPath, GITHUB_TOKEN } = process.env;
  if (!event || !eventPath) throw new CannotJudge('This runs in GitHub Actions. Elsewhere, use `intent check`.');
  const token = getInput('token') || GITHUB_TOKEN;
  if (!token) throw new CannotJudge('The input `token` is empty.');
  delete process.env.INPUT_TOKEN;
  const waitMinutes = Number(getInput('wait-minutes'));
  if (!(waitMinutes >= 0)) throw new CannotJudge('The input `wait-minutes` must be a number.');
  return {
    event,
    payload: JSON.parse(readFileSync(eventPath, 'utf8')),
    token,
    runCommands: flag('run-commands', event !== 'pull_request_review') && UNPRIVILEGED_EVENTS.includes(event),
    junit: getMultilineInput('junit').filter(Boolean),
    checkRuns: flag('check-runs', false),
    issues: flag('issues', true),
    viewer: flag('viewer', false),
    waitMinutes,
  };
}
