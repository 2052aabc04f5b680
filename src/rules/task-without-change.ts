import type { ChangeSet } from '../change/change-set.js';
import { untouchedFiles } from '../change/since-written.js';
import { isSourceFile } from '../code/languages.js';
import { traitsOf } from '../formats/index.js';
import { filesMatching, isRetired } from '../graph/governance.js';
import type { Intent } from '../graph/intent.js';
import { oncePer } from '../model/collections.js';
import { quoted, quotedList, type Problem } from '../model/finding.js';
import type { Node } from '../model/graph.js';
import type { Rule } from './rule.js';
import { promises } from './task-promises.js';

// "Add a button to remove a car" takes no file away.
const TAKES_AWAY = /^(?!(?:add|create|implement|write|build)\b).*\b(?:delete|remove|drop|retire)\b|\bgitignore\b/i;
/** Such a task can be done without an edit to code. */
const ONLY_LOOKS =
  /^(?:\[[^\]]{0,20}\]|[ *_]){0,10}(?:re-?)?(?:verify|check|confirm|ensure|validate|run|review|read|audit|inspect|investigate|keep|leave|test|document|comment|note|manual(?:ly)?)\b|\b(?:if (?:needed|necessary|any)|no changes?|unchanged|comments?|docstrings?|jsdoc)\b/i;
const DRAWS_ON =
  /\b(?:from|(?:re)?us(?:e|es|ing)|imports?|calls?|existing|like|as in|see|per|via|with|against|for|mirror\w*|follow\w*|match\w*)\b[^.;]*$/i;
/** Git is not expected to hold these, or they are no paths at all. */
const NOT_IN_GIT =
  /(?:^|\/)(?:\.env[^/]*$|(?:dist|build|target|coverage|node_modules|tmp|\.?venv)\/)|^(?:\.\.|~|@)|\[[^/]*\]\.|^(?:this|self|res|req|response|request)\.(?:\w+\.)*(?:json|go)$|^[\w-]+\.(?:com|org|io|net)\//;

const MAKES = /\b(?:add|create|write|update|edit)\b/i;
const SAMPLE = /^[^/]*\.(?:md|json)$|\.(?:mp[34]|wav|png|jpe?g|pdf)$/;

const listing = oncePer(({ snapshot }: Intent) => `\n/${[...snapshot.files.keys()].join('\n/').toLowerCase()}\n`);

function exists(intent: Intent, written: string): boolean {
  if (filesMatching(intent, written).length > 0) return true;
  if ([...(intent.snapshot.links?.keys() ?? [])].some((link) => `${written}/`.startsWith(`${link}/`))) return true;
  // It may be a folder, be in another letter case, or start with the repository's own name.
  const path = written.toLowerCase().replace(/\/$/, '');
  const fromRoot = path.slice(path.indexOf('/') + 1);
  // Or a class with its package: `com.shop.Till.java`.
  const ofClass = path.replace(/\.(?=.*\.(?:java|kt|cs)$)/g, '/');
  return [`/${path}\n`, `/${ofClass}\n`, `/${path}/`, ...(fromRoot.includes('/') ? [`\n/${fromRoot}\n`] : [])].some(
    (form) => listing(intent).includes(form),
  );
}

type Sides = Pick<ChangeSet, 'base' | 'head' | 'target'>;

const namedBy = ({ codePaths = [] }: Node): string[] => codePaths.filter((path) => !NOT_IN_GIT.test(path));

function promisedFiles({ base, head }: Sides, task: Node): string[] {
  const isPromised = (path: string): boolean =>
    // A bare `input.md` is as often something to try the product on.
    traitsOf(task).pathsInProse || (SAMPLE.test(path) && !MAKES.test(task.title))
      ? isSourceFile(path)
      : !path.endsWith('/');
  const files = namedBy(task).filter((path) => isPromised(path) && promises(task, path));
  const spec = head.graph.documentOf(task);
  // Archiving says that the work is done, so it excuses no tick that comes with it.
  const isHistory = isRetired(spec) && (spec.status !== 'archived' || base.graph.get(spec.id)?.status === 'archived');
  return TAKES_AWAY.test(task.title) || isHistory ? [] : files;
}

export function missingFiles(sides: Sides, task: Node): string[] {
  const { base, head, target } = sides;
  const files = promisedFiles(sides, task);
  if (files.length === 0) return [];
  // A file that the pull request moves or deletes was worked on too.
  return namedBy(task).some((path) => [head, base, target].some((side) => exists(side, path))) ? [] : files;
}

/** Tasks also name code that they only draw on, and settings or documents that the product writes for its users. */
function isToBeEdited(path: string, { title, text = title }: Node): boolean {
  const at = text.indexOf(path);
  return isSourceFile(path) && at >= 0 && !DRAWS_ON.test(text.slice(Math.max(0, at - 60), at));
}

async function problemOf(change: ChangeSet, task: Node): Promise<Problem | undefined> {
  const about = { path: task.path, line: task.line, node: task.id };
  const ticked = `${quoted(task.label ?? task.id)} is ticked`;
  const missing = missingFiles(change, task);
  if (missing.length > 0) {
    const message = `${ticked}, and ${quotedList(missing)} ${missing.length > 1 ? 'do' : 'does'} not exist.`;
    return { ...about, message, fix: 'Add the file, correct the path in the task, or clear the box.' };
  }
  const promisesEdit =
    !ONLY_LOOKS.test(task.title) && promisedFiles(change, task).some((path) => isToBeEdited(path, task));
  const untouched = promisesEdit ? await untouchedFiles(change, task) : [];
  if (untouched.length === 0) return undefined;
  const have = untouched.length > 1 ? 'have' : 'has';
  const message = `${ticked}, and ${quotedList(untouched)} ${have} not changed since the task was written.`;
  return { ...about, message, fix: 'Make the change, name the file that holds it in the task, or clear the box.' };
}

export const taskWithoutChange: Rule = {
  name: 'task-without-change',
  firesWhen: 'A task is ticked, and no file that it names exists, or has changed in code since the task was written.',
  why: 'Later work relies on a ticked task being done.',
  level: 'warn',
  group: 'drift',
  async onChange(change) {
    const problems: (Problem | undefined)[] = [];
    for (const task of change.diff.ticked)
      if (task.type === 'task' && !task.doneWithParent) problems.push(await problemOf(change, task));
    return problems.filter((problem) => problem !== undefined);
  },
};
