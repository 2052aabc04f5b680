// A child of the App that reads repositories, one task at a time. It has no credentials for GitHub.
import { analyseInProcess } from '../analysis/in-process.js';
import type { Host } from '../analysis/tasks.js';
import { isExpected } from '../github/client/errors.js';
import { CannotJudge, messageOf } from '../model/errors.js';
import type { FromAnalyst, ToAnalyst } from './analyst-protocol.js';

const send = (message: FromAnalyst) => process.send!(message);
const open = new Map<number, (answer: Extract<ToAnalyst, { type: 'answer' }>) => void>();
let lastId = 0;

const asking =
  (name: keyof Host) =>
  (...args: unknown[]) =>
    new Promise<never>((resolve, reject) => {
      // The App keeps the true cause, and reports that.
      open.set(++lastId, ({ value, failed }) =>
        failed ? reject(new CannotJudge('GitHub failed.')) : resolve(value as never),
      );
      send({ type: 'question', id: lastId, name, args });
    });

const host: Host = {
  permission: asking('permission'),
  isTeamMember: asking('isTeamMember'),
  fetchBlobs: asking('fetchBlobs'),
  hub: asking('hub'),
  artifacts: asking('artifacts'),
};

process.on('message', (message: ToAnalyst) => {
  if (message.type === 'answer') {
    open.get(message.id)?.(message);
    open.delete(message.id);
    return;
  }
  analyseInProcess(message.task, message.input as never, message.place, host).then(
    (value) => send({ type: 'result', value }),
    (error: unknown) => {
      const expected = isExpected(error);
      send({ type: 'failure', expected, message: messageOf(error), stack: (error as Error | undefined)?.stack });
    },
  );
});

process.on('disconnect', () => process.exit());
// A terminal or a service manager signals the whole group. The App lets the task end, and then ends this process.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
