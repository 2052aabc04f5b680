import { spawnSync } from 'node:child_process';
import { INTENT_BIN } from '../test/support/cli.js';

export interface Run {
  command: string[];
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  /** The exit codes that mean it did its work. The default is 0 alone. */
  exits?: number[];
  /** Runs before each timing, outside the clock. */
  before?: () => void;
}

export const intentCommand = (...args: string[]): string[] => [process.execPath, INTENT_BIN, ...args];

function timeOnce({ command: [program, ...args], cwd, env, exits = [0], before }: Run): number {
  before?.();
  const start = performance.now();
  const result = spawnSync(program!, args, { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 30 });
  const elapsed = performance.now() - start;
  if (!exits.includes(result.status ?? -1)) {
    throw new Error(`${program} ${args.join(' ')} ended with ${result.status}: ${String(result.stderr).slice(-500)}`);
  }
  return elapsed;
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]!;

/** Median milliseconds of each command. They take turns, so that a busy moment slows all of them alike. */
export function timeInTurns<Name extends string>(runs: Record<Name, Run>, rounds: number): Record<Name, number> {
  const entries = Object.entries<Run>(runs).map(([name, run]) => ({ name, run, times: [] as number[] }));
  for (let round = 0; round < rounds; round++) for (const { run, times } of entries) times.push(timeOnce(run));
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)])) as Record<Name, number>;
}

/** The peak resident memory of a Node command, in megabytes. */
export function peakMegabytes({ command: [node, ...args], cwd, env, before }: Run): number {
  before?.();
  const probe = "process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))";
  const options = { cwd, env: { ...process.env, ...env }, encoding: 'utf8', maxBuffer: 2 ** 30 } as const;
  const { stderr } = spawnSync(node!, ['--import', `data:text/javascript,${probe}`, ...args], options);
  return Number(/peak (\d+)\s*$/.exec(stderr)?.[1]) / 1024;
}

export const ms = (milliseconds: number): string => `${Math.round(milliseconds)} ms`;

/** Prints a figure, and whether it meets its target. */
export function report(
  name: string,
  value: number,
  unit: string,
  target?: { atMost?: number; atLeast?: number },
): void {
  const { atMost = Infinity, atLeast = -Infinity } = target ?? {};
  const bound = target?.atMost === undefined ? `at least ${atLeast}` : `at most ${atMost}`;
  const outcome = target ? `  (target ${bound}: ${value <= atMost && value >= atLeast ? 'met' : 'MISSED'})` : '';
  console.log(`  ${name}: ${Number(value.toFixed(2))} ${unit}${outcome}`);
}
