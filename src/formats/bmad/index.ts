// BMAD: a PRD, epics, and a file for each story.
import { groupBy } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import { folderOf, nameOf, withoutExtension } from '../../model/paths.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { Draft } from '../shared/draft.js';
import { fileIn, fileSpec, folderSpec, parsedOf } from '../shared/folder-spec.js';
import { specNames } from '../shared/own-files.js';
import { writtenStatus } from '../shared/status-line.js';
import type { Source } from '../source.js';
import { documentsOf, isAbove, scopeOf, sprintFiles, storyCandidates, type Documents } from './layout.js';
import { epicsFile, prdFile, sprintFile, withoutRepeats, type Epics } from './planning.js';
import { BMAD, STORY_STATUSES, storyFile, type Story } from './story.js';

/** A report on a story repeats its heading, and has fewer of a story's sections. */
function withoutReports(stories: Story[]): Story[] {
  const weightOf = ({ nodes }: Story): number => new Set(nodes.map(({ type }) => type)).size;
  return [...groupBy(stories, ({ path, number }) => `${scopeOf(path)}\n${number}`).values()].flatMap((group) => {
    const most = group.reduce((weight, story) => Math.max(weight, weightOf(story)), 0);
    return group.filter((story) => weightOf(story) === most).slice(0, most === 0 ? 1 : undefined);
  });
}

async function readPrds(source: Source, { prds, splitPrds }: Documents): Promise<Reading> {
  const whole = new Set(prds.map(scopeOf));
  const split = [...splitPrds].filter(([, [first]]) => !whole.has(scopeOf(first!)));
  const places = [
    ...prds.map((path) => ({ folder: folderOf(path), files: [path] })),
    ...split.map(([folder, files]) => {
      const main = fileIn(folder, files, 'index.md', 'prd.md') ?? files[0]!;
      return { folder, files: [main, ...files.filter((path) => path !== main)] };
    }),
  ].map((place) => ({ ...place, scope: place.folder, name: 'prd' }));
  const pages = await source.parseOrWarn(
    places.flatMap(({ files }) => files),
    prdFile,
  );
  // Beside the whole PRD, the split one is a copy, and no other format may take it for a spec.
  for (const path of [...splitPrds.values()].flat()) source.files.claim({ path });
  return mergeReadings(
    [...specNames(places)].map(([{ folder, files }, name]) =>
      folderSpec({ id: `${BMAD}:${name}`, format: BMAD, folder, files, pages: withoutRepeats(parsedOf(pages, files)) }),
    ),
  );
}

/** A story implements the requirements that it names, and relates to those that the coverage map gives its epic. */
function linkToPrd(stories: { story: Story; id: string }[], epics: Epics[], prd: Node[]): Reading {
  const draft = new Draft(BMAD);
  const keyOf = (path: string, label = ''): string => `${scopeOf(path)}\n${label.replace(/-0*/g, '')}`;
  const requirements = groupBy(prd, ({ path, label }) => keyOf(path, label));
  const meant = (path: string, id: string): Node[] => {
    const candidates = requirements.get(keyOf(path, id)) ?? [];
    return candidates.length === 1 ? candidates : [];
  };
  const covered = groupBy(
    epics.flatMap(({ path, coverage }) => coverage.map((entry) => ({ ...entry, path }))),
    ({ path, epic }) => keyOf(path, epic),
  );
  for (const { story, id } of stories) {
    const { path, cited, number } = story;
    for (const each of cited)
      for (const node of meant(path, each.id)) draft.derive('implements', id, node.id, { path, line: each.line });
    for (const entry of covered.get(keyOf(path, number.split('.')[0])) ?? [])
      for (const node of meant(path, entry.id)) draft.derive('relates_to', id, node.id, entry);
  }
  return draft.reading;
}

async function read(source: Source): Promise<Reading> {
  const found = [...(await source.parseIfOwn(storyCandidates(source), storyFile, { atMost: 'warn' })).values()];
  const stories = withoutReports(found.filter((story) => story !== null));
  const documents = documentsOf(
    source,
    stories.map(({ path }) => path),
  );
  const [prds, epics, sprints] = await Promise.all([
    readPrds(source, documents),
    source.parseOrWarn(documents.epics, epicsFile),
    source.parseIfOwn(sprintFiles(source), sprintFile, { isOwn: (statuses) => statuses.length > 0, atMost: 'warn' }),
  ]);
  const statusOf = ({ path, number, spec }: Story): Partial<Node> => {
    const listed = [...sprints].flatMap(([sprint, statuses]) => (isAbove(sprint, path) ? statuses : []));
    return spec?.status ? {} : writtenStatus(listed.find(([story]) => story === number)?.[1], STORY_STATUSES);
  };

  const storyNames = specNames(
    stories.map((story) => ({ story, scope: scopeOf(story.path), name: `story-${story.number}` })),
  );
  const epicsNames = specNames(
    [...epics.values()].map((page) => ({ page, scope: folderOf(page.path), name: 'epics' })),
  );
  const named = [...storyNames].map(([{ story }, name]) => ({ story, name, id: `${BMAD}:${name}` }));
  return mergeReadings([
    prds,
    ...[...epicsNames].map(([{ page }, name]) => fileSpec(BMAD, name, page)),
    ...named.map(({ story, name }) => {
      const aliases = [`story ${story.number}`, withoutExtension(nameOf(story.path))];
      return fileSpec(BMAD, name, story, { aliases, ...statusOf(story) });
    }),
    linkToPrd(named, [...epics.values()], prds.nodes),
  ]);
}

export const bmad: Format = {
  name: BMAD,
  folders: ['docs/stories/', 'docs/sprint-artifacts/', '_bmad-output/'],
  gatedOnRequest: true,
  pathsInProse: true,
  read,
};
