import type { ChangeSet } from '../change/change-set.js';
import { isSourceFile } from '../code/languages.js';
import { traitsOf } from '../formats/index.js';
import { filesMatching, isRetired } from '../graph/governance.js';
import type { Intent } from '../graph/intent.js';
import { oncePer } from '../model/collections.js';
import { quoted, quotedList } from '../model/finding.js';
import type { Node } from '../model/graph.js';
import type { Rule } from './rule.js';

// "Add a button to remove a car" takes no file away.
const TAKES_AWAY = /^(?!(?:add|create|implement|write|build)\b).*\b(?:delete|remove|drop|retire)\b|\bgitignore\b/i;
/** Git is not expected to hold these, or they are no paths at all. */
const NOT_IN_GIT =
  /(?:^|\/)(?:\.env[^/]*$|(?:dist|build|target|coverage|node_modules|tmp|\.?venv)\/)|^(?:\.\.|~|@)|\[[^/]*\]\.|^(?:this|self|res|req|response|request)\.(?:\w+\.)*(?:json|go)$|^[\w-]+\.(?:com|org|io|net)\//;

const listing = oncePer(({ snapshot }: Intent) => `\n/${[...snapshot.files.keys()].join('\n/').toLowerCase()}\n`);

function exists(intent: Intent, written: string): boolean {
  if (filesMatching(intent, written).length > 0) return true;
  if ([...(intent.snapshot.links?.keys() ?? [])].some((link) => `${written}/`.startsWith(`${link}/`))) return true;
  // It may be a folder, be in another letter case, or start with the repository's own name.
  const path = written.toLowerCase().replace(/\/$/, '');
  const fromRoot = path.slice(path.indexOf('/') + 1);
  return [`/${path}\n`, `/${path}/`, ...(fromRoot.includes('/') ? [`\n/${fromRoot}\n`] : [])].some((form) =>
    listing(intent).includes(form),
  );
}

/** The end of a pattern such as `<date>_init.sql`, or a library such as `chart.js`. */
function isNoFile(path: string, { text = '' }: Node): boolean {
  const before = text.slice(0, Math.max(0, text.indexOf(path)));
  if (/(?:[>}]|(?<!\*)\*)$/.test(before)) return true;
  return /^[\w-]+\.js$/.test(path) && !/(?:`|\b(?:in|add|create|write|update) )$/i.test(before);
}

export function missingFiles(
  { base, head, target }: Pick<ChangeSet, 'base' | 'head' | 'target'>,
  task: Node,
): string[] {
  const named = (task.codePaths ?? []).filter((path) => !NOT_IN_GIT.test(path));
  const isPromised = (path: string): boolean =>
    traitsOf(task).pathsInProse ? isSourceFile(path) : !path.endsWith('/');
  const files = named.filter((path) => isPromised(path) && !isNoFile(path, task));
  const spec = head.graph.documentOf(task);
  // Archiving says that the work is done, so it excuses no tick that comes with it.
  const isHistory = isRetired(spec) && (spec.status !== 'archived' || base.graph.get(spec.id)?.status === 'archived');
  if (files.length === 0 || TAKES_AWAY.test(task.title) || isHistory) return [];
  // A file that the pull request moves or deletes was worked on too.
  return named.some((path) => [head, base, target].some((side) => exists(side, path))) ? [] : files;
}

export const taskWithoutChange: Rule = {
  name: 'task-without-change',
  firesWhen: 'A task is ticked, and no file that it names exists.',
  why: 'Later work relies on a ticked task being done.',
  level: 'warn',
  group: 'drift',
  onChange: (change) =>
    change.diff.ticked.flatMap((task) => {
      const missing = task.type === 'task' && !task.doneWithParent ? missingFiles(change, task) : [];
      if (missing.length === 0) return [];
      return {
        message: `${quoted(task.label ?? task.id)} is ticked, and ${quotedList(missing)} ${missing.length > 1 ? 'do' : 'does'} not exist.`,
        fix: 'Add the file, correct the path in the task, or clear the box.',
        path: task.path,
        line: task.line,
        node: task.id,
      };
    }),
};
