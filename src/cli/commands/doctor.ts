import { existsSync, readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import type { Command } from 'commander';
import type { Diagnosis } from '../../app/doctor/diagnosis.js';
import { plural } from '../../model/words.js';
import { oneLine } from '../../render/escape.js';
import { addCommand, openRepository, type CommonOptions } from '../options.js';
import { EXIT, print, printJson } from '../output.js';

function renderText(checks: Diagnosis[]): string {
  const lines = checks.flatMap(({ status, message, fix }) => [
    `${status.padEnd(8)} ${oneLine(message)}`,
    ...(fix ? [`${''.padEnd(8)} ${oneLine(fix)}`] : []),
  ]);
  const count = (status: Diagnosis['status']) => checks.filter((each) => each.status === status).length;
  const totals = [
    count('problem') > 0 ? plural(count('problem'), 'problem') : 'No problem was found',
    count('warning') > 0 && plural(count('warning'), 'warning'),
    count('unknown') > 0 && `${count('unknown')} not known`,
  ];
  return [...lines, '', `${totals.filter(Boolean).join('; ')}.`].join('\n');
}

/** A project's own .env may name any address, so it is never mixed with credentials from elsewhere, or given to git. */
function settings(): NodeJS.ProcessEnv {
  const { GITHUB_TOKEN, GH_TOKEN, APP_ID } = process.env;
  if (GITHUB_TOKEN || GH_TOKEN || APP_ID || !existsSync('.env')) return process.env;
  return parseEnv(readFileSync('.env', 'utf8')) as NodeJS.ProcessEnv;
}

async function doctor(options: CommonOptions & { github?: string }): Promise<void> {
  const [{ diagnose }, { originOf }] = await Promise.all([
    import('../../app/doctor/doctor.js'),
    import('../../github/issues/from-cli.js'),
  ]);
  const name = options.github ?? (await originOf(await openRepository(options)));
  const checks = await diagnose(name, settings());
  if (checks.some(({ status }) => status === 'problem')) process.exitCode = EXIT.block;
  if (options.format === 'json') printJson({ version: '1.0', repository: name, checks });
  else print(renderText(checks));
}

export function registerDoctor(program: Command): void {
  addCommand(program, {
    usage: 'doctor',
    summary: 'Say what is missing for the App or the Action to work on a repository. It writes nothing.',
    examples: [
      'GITHUB_TOKEN=… intent doctor    # the Action',
      "intent doctor --github acme/shop    # the App, with APP_ID and PRIVATE_KEY set or in this folder's .env",
    ],
  })
    .option('--github <owner/name>', 'the repository on GitHub (default: that of the remote `origin`)')
    .action(doctor);
}
