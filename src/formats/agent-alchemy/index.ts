// Agent Alchemy: PRDs known by their header, and the task files that were archived from them.
import * as z from 'zod';
import { quoted } from '../../model/finding.js';
import { looseText, looseTexts, readJson } from '../data.js';
import { Draft } from '../draft.js';
import { fileSpec } from '../folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { markedFiles } from '../markdown/marks.js';
import { folderOf, nameOf, withoutExtension } from '../paths.js';
import type { Source } from '../source.js';
import { scalar, validated } from '../yaml.js';
import { ALCHEMY, readSpec } from './spec.js';

async function readTask(text: string) {
  if (!text.includes('"subject"') || !text.includes('"blockedBy"')) return null;
  const metadata = z
    .object({ spec_path: looseText, source_section: looseText, task_group: looseText, task_uid: looseText })
    .optional();
  return validated(
    await readJson(text),
    z.object({
      id: scalar,
      subject: scalar,
      description: looseText,
      status: looseText,
      blockedBy: looseTexts,
      metadata,
    }),
  );
}

async function readTasks(source: Source, specs: Set<string>): Promise<Reading> {
  const parsed = await source.probe(source.matching('.json', /(?:^|\/)tasks\/[^/]+$/), {
    name: 'agent-alchemy-task',
    parse: readTask,
  });
  const draft = new Draft(ALCHEMY);
  const tasks = [...parsed].flatMap(([path, task]) => {
    if (!task) return [];
    const { spec_path: specPath, task_uid: uid, task_group: group, source_section: section } = task.metadata ?? {};
    const parent = specPath && specs.has(specPath) ? `${ALCHEMY}:${withoutExtension(specPath)}` : undefined;
    // `id` is a task's number in its own folder. The uid stays the same when tasks are generated again.
    const id =
      parent && uid ? `${parent}#${uid.replace(`${specPath}:`, '')}` : `${ALCHEMY}:${uid ?? withoutExtension(path)}`;
    const node = draft.add('task', id, {
      title: task.subject,
      text: task.description,
      label: `task-${task.id}`,
      path,
      line: 1,
      parent,
      done: task.status === 'completed',
    });
    const number = /^(?:Section )?(\d+(?:\.\d+)+)/i.exec(section ?? '')?.[1];
    if (parent && number) draft.link('implements', node.id, `${parent}#${number}`, node);
    if (!node.done && !group)
      draft.report('no-task-group', node, `${quoted(task.subject)} has no \`task_group\`.`, 'Set it in `metadata`.');
    if (!node.done && specPath && !source.has(specPath))
      draft.report(
        'missing-spec',
        node,
        `${quoted(specPath)} does not exist.`,
        'Point `spec_path` at where the spec is now.',
      );
    return [
      {
        node,
        key: `${folderOf(path)} ${task.id}`,
        waitsFor: task.blockedBy.map((other) => `${folderOf(path)} ${other}`),
      },
    ];
  });
  const ids = new Map(tasks.map(({ key, node }) => [key, node.id]));
  for (const { node, waitsFor } of tasks)
    for (const other of waitsFor) if (ids.has(other)) draft.link('depends_on', node.id, ids.get(other)!, node);
  return draft.reading;
}

async function read(source: Source): Promise<Reading> {
  const paths = (await markedFiles(source, ALCHEMY)).filter((path) => !/\.analysis\.md$/i.test(path));
  const pages = [...(await source.parse(paths, { name: 'agent-alchemy-spec', parse: readSpec })).values()].flatMap(
    (page) => page ?? [],
  );
  if (pages.length === 0) return mergeReadings([]);
  const specs = pages.map((page) => {
    const stem = withoutExtension(nameOf(page.path));
    return fileSpec(ALCHEMY, withoutExtension(page.path), page, { aliases: [stem, stem.replace(/^SPEC-|-SPEC$/, '')] });
  });
  return mergeReadings([...specs, await readTasks(source, new Set(pages.map(({ path }) => path)))]);
}

export const agentAlchemy: Format = {
  name: ALCHEMY,
  checks: { 'no-criteria': 'info', 'no-task-group': 'info', 'missing-spec': 'info' },
  read,
};
