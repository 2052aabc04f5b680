import { PIPELINE } from '../../formats/sdd-pipeline/file.js';
import { quoted, quotedList } from '../../model/finding.js';
import type { Rule } from '../rule.js';
import { missingFiles } from '../task-without-change.js';

/** For all the tasks that were ever done. A review has `task-without-change` for those that it ticks. */
export const missingFile: Rule = {
  name: `${PIPELINE}/missing-file`,
  firesWhen: 'A done task names a file that does not exist. Only in `intent lint`.',
  why: 'Later work relies on a ticked task being done.',
  level: 'info',
  group: 'graph',
  async onLint(intent) {
    const done = intent.graph.ofType('task').filter((task) => task.format === PIPELINE && task.done);
    return done.flatMap((task) => {
      const missing = missingFiles({ base: intent, head: intent, target: intent }, task);
      if (missing.length === 0) return [];
      return {
        message: `${quoted(task.label!)} is done, and ${quotedList(missing)} ${missing.length > 1 ? 'do' : 'does'} not exist.`,
        fix: 'Correct the path in the task, or clear the box.',
        path: task.path,
        line: task.line,
        node: task.id,
      };
    });
  },
};
