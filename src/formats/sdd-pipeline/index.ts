// The SDD pipeline: `requirements/`, `spec/`, `plan/` and `task/`, each written from the one before.
import { groupBy } from '../../model/collections.js';
import { resolved } from '../shared/draft.js';
import { fileSpec, parsedOf } from '../shared/folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { folderOf, inFolder } from '../../model/paths.js';
import type { Source } from '../source.js';
import { checkCoverage } from './coverage.js';
import { PIPELINE, readFile, rootOf, STATE_FILE } from './file.js';

/** An id that was only guessed at, such as one inside a range, need not exist. */
function withoutWrongGuesses(reading: Reading): Reading {
  const ids = new Set(reading.nodes.map(({ id }) => id));
  return { ...reading, edges: reading.edges.filter((edge) => edge.confidence === 1 || ids.has(edge.dst)) };
}

async function read(source: Source): Promise<Reading> {
  const states = await source.probe(source.named(STATE_FILE), {
    name: 'sdd-pipeline-state',
    parse: (text) => text.includes('"stages"'),
  });
  if (states.size === 0 && source.named('requirements.md').length === 0) return mergeReadings([]);
  const declared = new Set([...states].filter(([, hasStages]) => hasStages).map(([path]) => folderOf(path)));
  const candidates = source.matching('.md', /(?:requirements|spec|task|plan)\//);
  const projects = [...groupBy(candidates, rootOf)].flatMap(([root, paths]) => {
    const isInUse =
      root !== undefined &&
      (declared.has(root) ||
        (source.has(inFolder(root, 'requirements/REQUIREMENTS.md')) &&
          paths.some((path) => path.includes('task/TASK-FASE-'))));
    return isInUse ? [{ root, paths }] : [];
  });
  const pages = await source.parse(
    projects.flatMap(({ paths }) => paths),
    { name: 'sdd-pipeline-file', parse: readFile },
  );
  const readings: Reading[] = [];
  for (const { root, paths } of projects) {
    const files = parsedOf(pages, paths).map((page) => fileSpec(PIPELINE, inFolder(root, page.spec!.label!), page));
    const reading = withoutWrongGuesses(resolved(PIPELINE, mergeReadings(files)));
    readings.push(reading, await checkCoverage(source, root, reading));
  }
  return mergeReadings(readings);
}

export const sddPipeline: Format = {
  name: PIPELINE,
  folders: ['requirements/'],
  checks: {
    'unresolved-reference': 'warn',
    'duplicate-id': 'warn',
    'no-use-case': { level: 'info', firesWhen: 'No use case traces to a requirement.' },
    'never-cited': { level: 'info', firesWhen: 'There are tasks, and nothing cites an item.' },
  },
  read,
};
