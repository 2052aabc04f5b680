// The links that somebody wrote down for the lines that a pull request edits.
import type { ChangeSet } from '../../change/change-set.js';
import type { EditedFile } from '../../change/edited-code.js';
import { trimmedSides } from '../../change/trimmed-sides.js';
import { isTestFile } from '../../code/file-roles.js';
import { mayHoldTests } from '../../code/tests/index.js';
import { nodesNaming } from '../../graph/governance.js';
import { oncePer, unique, uniqueBy } from '../../model/collections.js';
import { quoted } from '../../model/finding.js';
import type { Node } from '../../model/graph.js';
import { countBefore } from '../../parsing/markdown/spans.js';
import { touchedTags } from './changed-tags.js';
import { requirementsNaming } from './named-files.js';
import { requirementsOfChange } from './requirements.js';
import type { ResolvedTag } from './resolve-tags.js';
import { isOwnFile } from './scan.js';
import { BY_SCENARIO, readTestFiles, statedTests } from './tests.js';

export interface StatedLink {
  id: string;
  path: string;
  line: number;
  isTest: boolean;
  /** That this very edit touches it. */
  confidence: number;
  reason: string;
}

interface Edit {
  line: number;
  lineNow?: number;
}

/** That an edit to a file touches the one requirement which names it. Several share this. */
const BY_PATH = 0.35;

const firstEdit = ({ added, removed }: EditedFile): number => added[0]?.line ?? removed[0]!.lineNow;

/** The first of some edits, which are in the order of their lines, from line `start` to line `end`. */
function firstBetween(edits: Edit[], start: number, end: number): Edit | undefined {
  const edit = edits[countBefore(edits, start)];
  return edit && edit.line <= end ? edit : undefined;
}

/** In the new version, and in order. */
const editedPlaces = oncePer(({ added, removed }: EditedFile): Edit[] =>
  [...added, ...removed.map(({ lineNow }) => ({ line: lineNow }))].sort((a, b) => a.line - b.line),
);

/** A tag on one declaration says nothing of the edits outside it. */
function editUnder({ declaration, line }: ResolvedTag, edits: Edit[]): number | undefined {
  const edit = declaration ? firstBetween(edits, Math.min(line, declaration.line), declaration.endLine) : edits[0];
  return edit?.lineNow ?? edit?.line;
}

/** The edited tests that are named after a scenario. A file is parsed only if some requirement has one. */
async function scenarioLinks(change: ChangeSet, files: EditedFile[]): Promise<StatedLink[]> {
  const byPath = new Map(files.map((file) => [file.path, file]));
  const paths = [...byPath.keys()].filter((path) => mayHoldTests(path) && isOwnFile(change.head)(path));
  const requirements = paths.length > 0 ? requirementsOfChange(change) : [];
  if (requirements.every(({ scenarioNames }) => scenarioNames.length === 0)) return [];
  const tests = statedTests(
    change.head,
    requirements,
    await readTestFiles({ ...change.head, snapshot: (await trimmedSides(change)).head }, paths),
  );
  return tests.flatMap(({ id, path, test, scenario }) => {
    if (!scenario || !firstBetween(editedPlaces(byPath.get(path)!), test.line, test.endLine)) return [];
    const reason = `a test is named for its scenario ${quoted(scenario, 60)}`;
    return { id, path, line: test.line, isTest: true, confidence: BY_SCENARIO, reason };
  });
}

export async function statedLinks(change: ChangeSet, files: EditedFile[]): Promise<StatedLink[]> {
  const { graph } = change.head;
  const { before, after } = await touchedTags(change);
  const pathsOf = (isRemoved: boolean): string[] =>
    files.filter((file) => file.isRemoved === isRemoved).map(({ path }) => path);
  const quoting = new Map([
    ...requirementsNaming(change.head, pathsOf(false)),
    ...requirementsNaming(change.base, pathsOf(true)),
  ]);
  const served = (node: Node): Node[] => [node, ...(node.type === 'task' ? graph.targets(node.id, 'implements') : [])];

  const written = files.flatMap((file) => {
    const { path } = file;
    const ofTags = (tags: ResolvedTag[] = [], edits: Edit[]): StatedLink[] =>
      tags.flatMap((tag) => {
        const line = tag.node && tag.form !== 'see' ? editUnder(tag, edits) : undefined;
        if (line === undefined) return [];
        const isTest = tag.verifies === true || isTestFile(path);
        const reason = tag.form === 'test name' ? 'a test is named for it' : 'the code is tagged with it';
        return served(tag.node!).map(({ id }) => ({ id, path, line, isTest, confidence: tag.confidence, reason }));
      });

    const named = unique([...nodesNaming(change.head, path), ...(quoting.get(path) ?? [])]).flatMap((namer) => {
      const reason =
        namer.type === 'task'
          ? `the task ${quoted(namer.label ?? namer.title, 40)} names the file`
          : 'it names the file';
      const all = namer.parent ? served(namer) : [];
      return (all.length > 1 ? all.slice(1) : all).map(({ id }) => ({ id, reason }));
    });
    const distinct = uniqueBy(named, ({ id }) => id);
    const place = { path, line: firstEdit(file), isTest: isTestFile(path), confidence: BY_PATH / distinct.length };
    return [
      ...ofTags(after.get(path), file.added),
      ...ofTags(before.get(file.formerPath), file.removed),
      ...distinct.map((link) => ({ ...link, ...place })),
    ];
  });
  return [...written, ...(await scenarioLinks(change, files))];
}
