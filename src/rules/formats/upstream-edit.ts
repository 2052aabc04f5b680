import { dataText, parseJson } from '../../parsing/data.js';
import { isInIgnoredFolder } from '../../parsing/file-index.js';
import { Outline } from '../../parsing/markdown/outline.js';
import { inFolder } from '../../model/paths.js';
import { PIPELINE, rootOf, STATE_FILE } from '../../formats/sdd-pipeline/file.js';
import { isRecord } from '../../parsing/yaml.js';
import { readText, readTexts } from '../../git/snapshot.js';
import type { ChangeSet } from '../../change/change-set.js';
import type { Intent } from '../../graph/intent.js';
import { unique } from '../../model/collections.js';
import { quoted, quotedList, type Problem } from '../../model/finding.js';
import type { Rule } from '../rule.js';

/** In order, each with the folders that it may write. The first of them is its own. */
const STAGES = [
  { name: 'requirements-engineer', folders: ['requirements'] },
  { name: 'specifications-engineer', folders: ['spec'] },
  { name: 'spec-auditor', folders: ['audits', 'spec'] },
  { name: 'test-planner', folders: ['test'] },
  { name: 'plan-architect', folders: ['plan'] },
  { name: 'task-generator', folders: ['task'] },
  { name: 'task-implementer', folders: ['task'] },
];

async function recordsOf({ snapshot }: Intent, root: string): Promise<Record<string, unknown>> {
  const state = parseJson((await readText(snapshot, inFolder(root, STATE_FILE))) ?? '');
  return isRecord(state) && isRecord(state.stages) ? state.stages : {};
}

async function stagesOf({ base, head }: ChangeSet, root: string) {
  const [before, after] = await Promise.all([recordsOf(base, root), recordsOf(head, root)]);
  return STAGES.map((stage) => {
    const record = after[stage.name];
    const status = isRecord(record) ? record.status : undefined;
    const hasMoved = dataText(before[stage.name]) !== dataText(record);
    return { ...stage, status, hasMoved, isAtWork: status === 'running' || (hasMoved && status !== 'pending') };
  });
}

function meaningOf(text: string): string {
  const outline = new Outline(text);
  return outline.meaning(1, outline.raw.length);
}

/** A tick or a re-wrapped line is no edit. */
async function withChangedMeaning({ base, head }: ChangeSet, paths: string[]): Promise<string[]> {
  const [before, after] = await Promise.all([readTexts(base.snapshot, paths), readTexts(head.snapshot, paths)]);
  return paths.filter((path) => {
    const [old, current] = [before.get(path), after.get(path)];
    return old === undefined || current === undefined || meaningOf(old) !== meaningOf(current);
  });
}

async function problemsIn(change: ChangeSet, root: string): Promise<Problem[]> {
  // `test/` and `spec/` often hold code as well, with a README and fixtures.
  const documentsIn = (folder: string): string[] =>
    change.files
      .map(({ path }) => path)
      .filter((path) => path.startsWith(inFolder(root, `${folder}/`)) && path.endsWith('.md'))
      .filter((path) => !/\/readme\.md$/i.test(path) && !isInIgnoredFolder(path.slice(root.length)));
  const stages = await stagesOf(change, root);
  // A change request is the approved way back. It leaves a record, and marks the later stages as stale.
  if (documentsIn('changes').length > 0 || stages.some(({ status, hasMoved }) => hasMoved && status === 'stale'))
    return [];
  // A stage is often left running for good, so the pull request must also hold its work.
  const later = stages.findLast(({ isAtWork, folders }) => isAtWork && documentsIn(folders[0]!).length > 0);

  const problems: Problem[] = [];
  for (const { name, status, folders } of later ? stages.slice(0, stages.indexOf(later)) : []) {
    const folder = folders[0]!;
    if (status !== 'done' || stages.some((stage) => stage.isAtWork && stage.folders.includes(folder))) continue;
    const edited = await withChangedMeaning(change, documentsIn(folder));
    if (edited.length === 0) continue;
    problems.push({
      message: `This is the work of ${quoted(later!.name)}, and it changes ${quotedList(edited, 2)}, which ${quoted(name)} has finished.`,
      fix: 'Make that change through a change request, or run the earlier stage again.',
      path: edited[0]!,
      line: 1,
      key: `${later!.name} ${inFolder(root, folder)}`,
    });
  }
  return problems;
}

/** While a stage runs, the pipeline refuses edits to what the stages before it wrote. Without its state, it allows all. */
export const upstreamEdit: Rule = {
  name: `${PIPELINE}/upstream-edit`,
  firesWhen: "A pull request holds a stage's work, and changes a document of an earlier stage that is done.",
  why: 'The stages in between were worked out from the old text.',
  level: 'warn',
  group: 'drift',
  async onChange(change) {
    const documents = change.head.graph.ofType('feature').filter(({ format }) => format === PIPELINE);
    const roots = unique(documents.map(({ path }) => rootOf(path)!));
    return (await Promise.all(roots.map((root) => problemsIn(change, root)))).flat();
  },
};
