// `intent lint` against `openspec validate --all` on one generated OpenSpec tree. Every run of ours has a cold cache.
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { tempDir, TestRepo } from '../test/support/repo.js';
import { intentCommand, ms, report, timeInTurns, type Run } from './measure.js';

const SPECS = 40;
const REQUIREMENTS = 250;
const CHANGES = 6;

const openspec = fileURLToPath(new URL('peers/node_modules/@fission-ai/openspec/bin/openspec.js', import.meta.url));
if (!existsSync(openspec)) {
  console.error('  The peers are missing. Run: npm install --prefix bench/peers');
  process.exit(1);
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

function requirement(number: number, limit = 5): string {
  const scenarios = ['within', 'at', 'over'].map(
    (where) =>
      `#### Scenario: A request ${where} the limit\n\n- **WHEN** a rider is ${where} the limit\n- **THEN** the dock answers as rule ${number} says\n`,
  );
  const statement = `The dock SHALL accept at most ${limit} requests of kind ${number} from one rider in a minute.`;
  return [`### Requirement: Limit ${number}\n\n${statement}\n`, ...scenarios].join('\n');
}

function tree(): Record<string, string> {
  const files: Record<string, string> = { 'openspec/config.yaml': 'schema: spec-driven\n' };
  for (const spec of upTo(SPECS)) {
    const own = upTo(REQUIREMENTS).filter((number) => number % SPECS === spec);
    const purpose = `How the docks of district ${spec} keep one rider from crowding out all the others.`;
    files[`openspec/specs/district-${spec}/spec.md`] =
      `# District ${spec}\n\n## Purpose\n\n${purpose}\n\n## Requirements\n\n${own.map((number) => requirement(number)).join('\n')}`;
  }
  for (const change of upTo(CHANGES)) {
    const folder = `openspec/changes/raise-limit-${change}`;
    files[`${folder}/proposal.md`] =
      '## Why\n\nRiders in groups reach the limit while they unlock their bikes together.\n\n## What Changes\n\n- Raise it.\n';
    files[`${folder}/tasks.md`] = `## 1. Work\n\n${upTo(10)
      .map((task) => `- [ ] 1.${task + 1} Step ${task + 1}\n`)
      .join('')}`;
    files[`${folder}/specs/district-${change}/spec.md`] = `## MODIFIED Requirements\n\n${requirement(change, 10)}`;
  }
  return files;
}

const repo = new TestRepo(tree());
const cache = tempDir();
const runs = {
  intent: {
    command: intentCommand('lint'),
    cwd: repo.dir,
    env: { INTENT_CACHE_DIR: cache },
    before: () => rmSync(cache, { recursive: true, force: true }),
  },
  openspec: {
    command: [process.execPath, openspec, 'validate', '--all'],
    cwd: repo.dir,
    env: { OPENSPEC_TELEMETRY: '0', XDG_CONFIG_HOME: tempDir() },
  },
  node: { command: [process.execPath, '--eval', ''] },
} satisfies Record<string, Run>;

const times = timeInTurns(runs, 15);
console.log(`  ${SPECS} specs, ${REQUIREMENTS} requirements, ${CHANGES} open changes`);
console.log(
  `  intent lint: ${ms(times.intent)}; openspec validate --all: ${ms(times.openspec)}; bare Node: ${ms(times.node)}`,
);
report('speed against OpenSpec', times.openspec / times.intent, 'times', { atLeast: 2.5 });

// A fast answer counts only if both tools see a fault in the last file.
repo.write({
  [`openspec/specs/district-${SPECS - 1}/spec.md`]: (text) => `${text}\n### Requirement: Bare\n\nIt SHALL work.\n`,
});
for (const [{ command, env }, sign] of [
  [runs.intent, 'openspec/no-scenario'],
  [runs.openspec, '1 failed'],
] as const) {
  const { stdout } = spawnSync(command[0]!, command.slice(1), {
    cwd: repo.dir,
    env: { ...process.env, ...env },
    encoding: 'utf8',
  });
  if (!stdout.includes(sign)) throw new Error(`${command.join(' ')} missed a requirement with no scenario.`);
}
