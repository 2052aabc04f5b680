// The tasks of one `TASK-FASE-N.md`.
import type { Node } from '../../model/graph.js';
import type { Draft } from '../shared/draft.js';
import { phasesOf } from '../shared/checklist.js';
import { itemDefinitions, opening, textOf } from '../../parsing/markdown/definitions.js';
import { fieldNamed, fieldsIn } from '../../parsing/markdown/fields.js';
import { isTicked } from '../../parsing/markdown/list-items.js';
import type { Outline } from '../../parsing/markdown/outline.js';
import { spanOf } from '../../parsing/markdown/spans.js';
import { pathsIn } from '../shared/task-words.js';
import { addLinks, INFERRED } from './links.js';

const TASK = opening(String.raw`TASK-F\d+-\d+[a-z]?`);
const ALL_BEFORE = /^(?:all (?:the )?(?:previous|prior|earlier|above)|todas las (?:tareas )?anteriores)/i;

export function addTasks(draft: Draft, outline: Outline): void {
  const tasks = itemDefinitions(
    outline.items.filter((item) => item.box !== undefined),
    TASK,
  );
  const phaseAt = phasesOf(outline, tasks);
  // The last task that waits for all before it stands for them.
  let earlier: Node[] = [];
  for (const task of tasks) {
    const [title = '', ...files] = task.title.replace(/^\[P\] ?/, '').split(' | ');
    const node = draft.part('task', task.id, {
      ...spanOf(task),
      title,
      kind: 'TASK',
      text: textOf(outline, task, TASK, tasks),
      done: isTicked(task.item!),
      parallel: task.title.startsWith('[P]') || undefined,
      phase: phaseAt(task.line),
      codePaths: pathsIn(files.join(' ')),
    });
    addLinks(draft, outline, node.id, task);
    const blockers = fieldNamed(fieldsIn(outline, task), 'Blocked-by');
    if (blockers && ALL_BEFORE.test(blockers.value)) {
      for (const other of earlier) draft.link('depends_on', node.id, other.id, blockers.line, INFERRED);
      earlier = [];
    }
    earlier.push(node);
  }
}
