// CoDD and HDD: a graph of whole documents, declared in their front matter.
import { groupBy } from '../../model/collections.js';
import { quoted } from '../../model/finding.js';
import { isUnder } from '../../model/globs.js';
import { Draft } from '../shared/draft.js';
import { fileSpec } from '../shared/folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { markedFiles } from '../shared/marks.js';
import { inFolder } from '../../model/paths.js';
import type { Source } from '../source.js';
import { CODD, readDocument, type Document, type CoddLink } from './document.js';
import { checkCanon, findProjects, type CoddProject } from './project.js';

const CONFIDENCE = { dependency: 0.9, convention: 0.8 };
// These name code and data, which no document defines.
const IMPLEMENTATION = /^(?:module|file|db|db_table|db_column|endpoint|config|infra):/;

const edgeType = ({ relation }: CoddLink) => (relation === 'implements' ? 'implements' : 'depends_on');

function check(draft: Draft, document: Document, byName: Map<string, Document>, planned: Map<string, string[]>): void {
  const { name, path, dependsOn } = document;
  for (const { id, line } of dependsOn) {
    const target = byName.get(id);
    if (!target && !IMPLEMENTATION.test(id)) {
      const [rule, state] = planned.has(id)
        ? ['planned-dependency', 'is planned but not yet written']
        : ['undefined-dependency', 'is not defined'];
      draft.report(
        rule,
        { path, line },
        `${quoted(name)} depends on ${quoted(id)}, which ${state}.`,
        'Write that document, or correct the id.',
      );
    } else if (target && !target.dependedBy.some((link) => link.id === name)) {
      draft.report(
        'no-backlink',
        { path, line },
        `${quoted(id)} does not list ${quoted(name)} under \`depended_by\`.`,
        'Add it there.',
      );
    }
  }
  for (const { id, line } of document.conventions) {
    if (byName.has(id) || planned.has(id) || IMPLEMENTATION.test(id)) continue;
    draft.report(
      'undefined-convention',
      { path, line },
      `A convention targets ${quoted(id)}, which is not defined.`,
      'Correct the id.',
    );
  }
  const inPlan = planned.get(name)?.toSorted().join();
  if (
    inPlan !== undefined &&
    inPlan !==
      dependsOn
        .map(({ id }) => id)
        .sort()
        .join()
  ) {
    const place = { path, line: dependsOn[0]?.line ?? 1 };
    draft.report(
      'wave-mismatch',
      place,
      `The dependencies of ${quoted(name)} differ from those in \`wave_config\`.`,
      'Make the two agree.',
    );
  }
}

function readGraph(documents: Document[], project: CoddProject | undefined): Reading {
  const nameInId = (name: string): string => inFolder(project?.root ?? '', name);
  const idOf = (name: string): string => `${CODD}:${nameInId(name)}`;
  const byName = new Map(documents.map((document) => [document.name, document]));
  const planned = new Map(project?.planned);
  const draft = new Draft(CODD);
  for (const document of documents) {
    const [id, { path }] = [idOf(document.name), document];
    for (const link of document.dependsOn)
      draft.link(edgeType(link), id, idOf(link.id), { path, line: link.line }, CONFIDENCE.dependency);
    for (const link of document.dependedBy)
      draft.link(edgeType(link), idOf(link.id), id, { path, line: link.line }, CONFIDENCE.dependency);
    for (const link of document.conventions)
      draft.link('relates_to', id, idOf(link.id), { path, line: link.line }, CONFIDENCE.convention);
    check(draft, document, byName, planned);
  }
  return mergeReadings([
    ...documents.map((document) => fileSpec(CODD, nameInId(document.name), document, { type: document.type })),
    draft.reading,
  ]);
}

async function read(source: Source): Promise<Reading> {
  const parsed = await source.parse(await markedFiles(source, CODD), { name: 'codd-document', parse: readDocument });
  const projects = await findProjects(source);
  const documents = [...parsed.values()].flatMap((document) => document ?? []);
  const graphs = [...groupBy(documents, ({ path }) => projects.find(({ root }) => isUnder(path, root)))].map(
    ([project, own]) => {
      const folders = project?.docFolders.length ? project.docFolders : [''];
      return readGraph(
        own.filter(({ path }) => folders.some((folder) => isUnder(path, folder))),
        project,
      );
    },
  );
  const stale = await Promise.all(projects.map((project) => checkCanon(source, project)));
  return mergeReadings([...graphs, { nodes: [], edges: [], diagnostics: stale.flat() }]);
}

export const codd: Format = {
  name: CODD,
  checks: {
    'malformed-id': { level: 'warn', firesWhen: 'A `node_id` is not of the form `prefix:name`.' },
    'duplicate-id': 'warn',
    'undefined-dependency': {
      level: 'warn',
      firesWhen: 'A document depends on an id that is neither defined nor planned.',
    },
    'wave-mismatch': { level: 'warn', firesWhen: "A document's dependencies differ from those in `wave_config`." },
    'planned-dependency': {
      level: 'info',
      firesWhen: 'A document depends on one that is planned and not yet written.',
    },
    'no-backlink': { level: 'info', firesWhen: 'A dependency does not list its dependant under `depended_by`.' },
    'undefined-convention': { level: 'info', firesWhen: 'A convention targets an id that is not defined.' },
  },
  read,
};
