import { PIPELINE } from '../../formats/sdd-pipeline/file.js';
import { referencesIn } from '../../formats/sdd-pipeline/references.js';
import { MOST_COMMITS, readHistory } from '../../git/history.js';
import type { ChangeSet } from '../../change/change-set.js';
import { filesMatching } from '../../graph/governance.js';
import { quoted } from '../../model/finding.js';
import type { Node } from '../../model/graph.js';
import type { Rule } from '../rule.js';

type History = NonNullable<ChangeSet['history']>;

// GitHub ends the subject of a squashed pull request with its number.
const SQUASHED = /^.*\(#\d+\)(?:\n|$)/;

/** A message names a task by its id, or by the subject that the task prescribes. */
function notNamedIn(messages: string[], tasks: Node[]): Node[] {
  const text = messages.join('\n');
  const ids = new Set(referencesIn(text.replace(/\btask-f(?=\d)/gi, 'TASK-F')).map(({ id }) => id));
  return tasks.filter(({ label, text: words = '' }) => {
    const subject = /\bCommit:?\W{1,6}`([^`\n]{10,200})`/.exec(words)?.[1];
    return !ids.has(label!) && !(subject && text.includes(subject));
  });
}

const filesOf = ({ head }: ChangeSet, task: Node): string[] =>
  (task.codePaths ?? []).flatMap((written) => filesMatching(head, written));

/** In a work tree, the commit of a task may be yet to come. */
async function committed(change: ChangeSet, { repository, head }: History, tasks: Node[]): Promise<Node[]> {
  if (change.head.snapshot.commit) return tasks;
  const { files } = await repository.snapshot(head);
  const isCommitted = (path: string): boolean => files.get(path) === change.head.snapshot.files.get(path);
  return tasks.filter((task) => [task.path, ...filesOf(change, task)].every(isCommitted));
}

/** The work may have been merged before its tick. Where its message may be lost, nobody can say. */
async function unknownToTarget(change: ChangeSet, { repository, target }: History, tasks: Node[]): Promise<Node[]> {
  if ((await repository.git(['rev-parse', '--is-shallow-repository'])).trim() === 'true') return [];
  const log = ['log', '-z', '--no-show-signature', '--format=%B', `--max-count=${MOST_COMMITS}`, target, '--'];
  const messages = (await repository.git(log)).split('\0');
  const unnamed = messages.length > MOST_COMMITS ? [] : notNamedIn(messages, tasks);
  if (unnamed.length === 0) return [];

  const commits = await readHistory(repository, { revision: target });
  const squashed = commits.filter(({ message }) => SQUASHED.test(message));
  // The first commit may be an import of any amount of work.
  const opaque = [...squashed, ...commits.slice(-1)];
  return unnamed.filter((task) => {
    if (!task.codePaths?.some((path) => !path.endsWith('/'))) return squashed.length === 0;
    return !filesOf(change, task).some((path) => opaque.some(({ files }) => files.has(path)));
  });
}

/** The pipeline makes one commit for each task. The title and the description count, as a squash keeps them. */
export const taskWithoutCommit: Rule = {
  name: `${PIPELINE}/task-without-commit`,
  firesWhen: 'A task is ticked, and neither the pull request nor a commit names its id or its `Commit` subject.',
  why: 'The pipeline traces each task to its commit.',
  level: 'info',
  group: 'drift',
  async onChange(change) {
    const { base, diff, history, pullRequest, commitMessages } = change;
    // A task that arrives ticked records work from before the pipeline.
    const ticked = diff.ticked.filter((task) => task.format === PIPELINE && base.graph.get(task.id));
    if (!history || ticked.length === 0) return [];
    const unnamed = notNamedIn([pullRequest.title, pullRequest.body, ...commitMessages], ticked);
    const suspects = unnamed.length > 0 ? await committed(change, history, unnamed) : [];
    return (suspects.length > 0 ? await unknownToTarget(change, history, suspects) : []).map((task) => ({
      message: `${quoted(task.label!)} is ticked, and no commit names it.`,
      fix: `Add the trailer ${quoted(`Task: ${task.label}`)} to its commit, or clear the box.`,
      path: task.path,
      line: task.line,
      node: task.id,
    }));
  },
};
