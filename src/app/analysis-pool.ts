import { fork, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import PQueue from 'p-queue';
import type { Analyst, Host } from '../analysis/tasks.js';
import { CannotJudge } from '../model/errors.js';
import { plural } from '../model/words.js';
import type { FromAnalyst, ToAnalyst } from './analyst-protocol.js';

const IS_SOURCE = import.meta.url.endsWith('.ts');
const SCRIPT = fileURLToPath(new URL(`analyst-process.${IS_SOURCE ? 'ts' : 'js'}`, import.meta.url));
const SECRETS = {
  PRIVATE_KEY: undefined,
  PRIVATE_KEY_PATH: undefined,
  WEBHOOK_SECRET: undefined,
  REDIS_URL: undefined,
};
/** A process is replaced after so many tasks, which gives back whatever memory they left behind. */
const TASKS_A_PROCESS = 200;

/** Runs reviews in child processes. A large one cannot stall a webhook, and one that hangs or dies ends alone. */
export class AnalysisPool {
  private readonly turns: PQueue;
  private readonly tasksDone = new Map<ChildProcess, number>();
  private idle: ChildProcess[] = [];

  constructor(
    count: number,
    private readonly timeLimitMs: number,
  ) {
    this.turns = new PQueue({ concurrency: count });
    this.idle.push(this.start());
  }

  readonly analyse: Analyst = (task, input, place, host) =>
    this.turns.add(() => this.run({ type: 'task', task, input, place }, host)) as never;

  close(): void {
    this.turns.clear();
    for (const child of this.tasksDone.keys()) child.kill('SIGKILL');
  }

  private start(): ChildProcess {
    const child = fork(SCRIPT, {
      execArgv: IS_SOURCE ? ['--import', 'tsx'] : [],
      env: { ...process.env, ...SECRETS },
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    const forget = () => {
      this.tasksDone.delete(child);
      this.idle = this.idle.filter((each) => each !== child);
    };
    this.tasksDone.set(child, 0);
    return child.on('exit', forget).on('error', forget);
  }

  private async run(task: ToAnalyst, host: Host): Promise<unknown> {
    const child = this.idle.pop() ?? this.start();
    const ending = await this.converse(child, task, host).catch((error: unknown) => {
      child.kill('SIGKILL');
      throw error;
    });
    const done = (this.tasksDone.get(child) ?? TASKS_A_PROCESS) + 1;
    this.tasksDone.set(child, done);
    if (done < TASKS_A_PROCESS) this.idle.push(child);
    else child.kill('SIGKILL');
    if (ending.type === 'result') return ending.value;
    throw ending.expected
      ? new CannotJudge(ending.message)
      : Object.assign(new Error(ending.message), { stack: ending.stack });
  }

  private converse(
    child: ChildProcess,
    task: ToAnalyst,
    host: Host,
  ): Promise<Exclude<FromAnalyst, { type: 'question' }>> {
    const send = (message: ToAnalyst) => child.send(message, () => {});
    return new Promise((resolve, reject) => {
      const limit = plural(Math.round(this.timeLimitMs / 1000), 'second');
      const timer = setTimeout(() => fail(`The review took longer than its limit of ${limit}.`), this.timeLimitMs);
      const onEnd = () => fail('The process of the review ended early. It may have run out of memory.');
      const onMessage = (message: FromAnalyst) => {
        if (message.type !== 'question') {
          stop();
          return resolve(message);
        }
        const { id, name, args } = message;
        (host[name] as (...all: unknown[]) => Promise<unknown>)(...args).then(
          (value) => send({ type: 'answer', id, value }),
          () => send({ type: 'answer', id, failed: true }),
        );
      };
      function stop(): void {
        clearTimeout(timer);
        child.off('message', onMessage).off('exit', onEnd).off('error', onEnd);
      }
      function fail(reason: string): void {
        stop();
        reject(new CannotJudge(reason));
      }
      child.on('message', onMessage).on('exit', onEnd).on('error', onEnd);
      send(task);
    });
  }
}
