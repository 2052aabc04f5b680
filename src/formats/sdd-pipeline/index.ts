// The SDD pipeline: `requirements/`, `spec/`, `plan/` and `task/`, each written from the one before.
import { groupBy } from '../../model/collections.js';
import { quoted } from '../../model/finding.js';
import { Draft, resolved } from '../draft.js';
import { fileSpec, parsedOf } from '../folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { folderOf, inFolder } from '../paths.js';
import type { Source } from '../source.js';
import { PIPELINE, readFile, rootOf } from './file.js';

function checkCoverage({ nodes, edges }: Reading): Reading {
  const draft = new Draft(PIPELINE);
  const useCases = new Set(nodes.filter((node) => node.kind === 'UC').map((node) => node.id));
  const reached = new Set(
    edges.flatMap(({ src, dst }) => (useCases.has(src) ? [dst] : useCases.has(dst) ? [src] : [])),
  );
  const citedIds = new Set(edges.map((edge) => edge.dst));
  const hasTasks = nodes.some((node) => node.type === 'task');
  for (const node of nodes) {
    if (useCases.size > 0 && node.label?.startsWith('REQ-F-') && !reached.has(node.id)) {
      draft.report(
        'no-use-case',
        node,
        `No use case traces to ${quoted(node.label)}.`,
        'Name it under Traceability in the use case that serves it.',
      );
    } else if (hasTasks && ['REQ', 'UC', 'INV'].includes(node.kind ?? '') && !citedIds.has(node.id)) {
      draft.report(
        'never-cited',
        node,
        `Nothing traces to ${quoted(node.label!)}.`,
        'Name it under Refs in a task, or remove it.',
      );
    }
  }
  return draft.reading;
}

async function read(source: Source): Promise<Reading> {
  const states = await source.probe(source.named('pipeline-state.json'), {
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
  return mergeReadings(
    projects.flatMap(({ root, paths }) => {
      const reading = resolved(
        PIPELINE,
        mergeReadings(
          parsedOf(pages, paths).map((page) => fileSpec(PIPELINE, inFolder(root, page.spec!.label!), page)),
        ),
      );
      return [reading, checkCoverage(reading)];
    }),
  );
}

export const sddPipeline: Format = {
  name: PIPELINE,
  checks: { 'unresolved-reference': 'warn', 'duplicate-id': 'warn', 'no-use-case': 'info', 'never-cited': 'info' },
  read,
};
