import { realpathSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import * as z from 'zod';
import { scalar } from '../parsing/yaml.js';
import { oncePer } from '../model/collections.js';
import { quoted } from '../model/finding.js';
import { plural } from '../model/words.js';
import { GateError, settingsOf, type Check, type GateContext, type Runtime, type DescribedCheck } from './check.js';
import { awaitCheck } from './ci-check.js';
import { contentKey } from './content-key.js';
import { ownCredentials, runProcess } from './run-process.js';

const DEFAULT_SECONDS = 600;
const SHOWN_LINES = 30;
const SHOWN_LINE_LENGTH = 300;
const SECONDS_PER_UNIT = { s: 1, m: 60, h: 3600 };

const duration = z
  .string()
  .regex(/^\d+ ?[smh]?$/, 'expected seconds, or a time such as 5m')
  .transform((text) => Number.parseInt(text) * (SECONDS_PER_UNIT[text.at(-1) as keyof typeof SECONDS_PER_UNIT] ?? 1));

const settingsSchema = z.object({
  command: z.array(scalar, 'expected a list, such as [npm, test]').min(1),
  workdir: z.string().default('.'),
  timeout: z.union([z.number().positive().max(86_400), duration]).default(DEFAULT_SECONDS),
  check: z.string().optional(),
});

/** A result from other code than the head's would be a wrong pass or a false alarm. */
async function requireHeadInWorkTree({ repository, headCommit }: Runtime): Promise<void> {
  const fix = 'Check out the head of the pull request, with no other changes, and run it again.';
  if (repository.kind !== 'work-tree') throw new GateError('there is no work tree to run its command in', { fix });
  if (!headCommit) return;
  // The raw commit names its parents even in a shallow clone.
  const [header = ''] = (await repository.git(['cat-file', 'commit', 'HEAD'])).split('\n\n');
  const parents = [...header.matchAll(/^parent (\w+)$/gm)].map((match) => match[1]);
  const isHead =
    (await repository.resolve('HEAD')) === headCommit || (parents.length > 1 && parents.includes(headCommit));
  if (!isHead) throw new GateError('the work tree holds neither the head nor its merge commit', { fix });
  const edits = await repository.git(['status', '--porcelain', '--untracked-files=no']);
  if (edits !== '') throw new GateError('the work tree has changes that are not in the head', { fix });
}

// Looked at once, before any command has had the chance to write to the work tree.
const checkedWorkTree = oncePer(requireHeadInWorkTree);

function lastLines(output: string): string {
  const lines = output.trimEnd().split('\n').slice(-SHOWN_LINES);
  return lines
    .map((line) => (line.length > SHOWN_LINE_LENGTH ? `${line.slice(0, SHOWN_LINE_LENGTH)}…` : line))
    .join('\n');
}

function workingFolder(root: string, workdir: string): string {
  try {
    const folder = realpathSync.native(join(root, workdir));
    if (relative(root, folder).split(sep)[0] !== '..') return folder;
  } catch {
    // Reported below, like a folder outside the repository.
  }
  throw new GateError(`its \`workdir\` ${quoted(workdir)} is no folder in the repository`);
}

async function hideSecretsIn(output: string, { change }: GateContext): Promise<void> {
  const { findSecrets } = await import('../code/sensitive/secrets.js');
  for (const value of [...ownCredentials(), ...(await findSecrets(output, 'output')).map((match) => match.value)])
    change.secrets.add(value);
}

const runCommand: Check = async (context) => {
  const { gate, runtime } = context;
  const { command: argv, workdir, timeout, check = gate.id } = settingsOf(context, settingsSchema);
  if (runtime.commands === 'await-check') return awaitCheck(context, check);
  if (runtime.commands === 'skip')
    return { problems: [], pending: { reason: 'Its command was not run. Allow that with `--run-commands`.' } };

  await checkedWorkTree(runtime);
  const result = await runProcess(argv, workingFolder(runtime.repository.dir, workdir), timeout);
  if (result.ending === 'exit' && result.code === 0) return { problems: [] };
  const name = quoted(argv.join(' '), 80);
  const excerpt = lastLines(result.output) || undefined;
  await hideSecretsIn(result.output, context);
  if (result.ending === 'no-start') throw new GateError(`its command ${name} could not be started (${result.code})`);
  if (result.ending === 'time-out') {
    throw new GateError(`its command ${name} did not finish in ${plural(timeout, 'second')}`, {
      excerpt,
      fix: 'Make it faster, or raise `timeout`.',
    });
  }
  const message = `The command ${name} ended with ${result.code}.`;
  return {
    problems: [
      {
        message,
        fix: 'Run it yourself, fix the cause and push.',
        path: gate.path,
        line: gate.line,
        excerpt,
        key: contentKey(context),
      },
    ],
  };
};

export const command: DescribedCheck = {
  failsWhen: 'The command ends with another exit code than 0.',
  why: "The team's own tools know things that no built-in check does.",
  run: runCommand,
};
