// Conductor: a folder for each track in `conductor/tracks/`, with `spec.md` and `plan.md`.
import * as z from 'zod';
import { groupBy } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import { folderOf, nameOf } from '../../model/paths.js';
import { looseText, parseJson } from '../../parsing/data.js';
import { Outline } from '../../parsing/markdown/outline.js';
import type { Parser } from '../../parsing/parser.js';
import { emptyReading, mergeReadings, type Format, type Reading } from '../format.js';
import { fileIn, folderSpec, parsedOf, parserByFileName } from '../shared/folder-spec.js';
import { ownFiles, specNames } from '../shared/own-files.js';
import { statusByProgress } from '../shared/status.js';
import type { Source } from '../source.js';
import { CONDUCTOR, readPlan, readSpec } from './track.js';

const IN_TRACK = /^((?:.*\/)?conductor)\/(tracks|archive)\/([^/]+)\/[^/]+$/i;
const ENTRY = /^(?:[-*+]|#{1,6}) +\[([ xX~-])\]/;
const LINK_TO_TRACK = /(?:tracks|archive)\/([^\s/\\)\]`*]+)/;

const READERS = new Map([
  ['spec.md', readSpec],
  ['plan.md', readPlan],
]);
const trackPage = parserByFileName('conductor-page', READERS);

/** The tracks whose entry in `tracks.md` is ticked. An entry's link follows its box. */
const tickedTracks: Parser<string[]> = {
  name: 'conductor-tracks',
  parse(text) {
    let isTicked = false;
    return new Outline(text).visible.flatMap((line) => {
      const box = ENTRY.exec(line)?.[1];
      if (box) isTicked = box.toLowerCase() === 'x';
      const track = isTicked ? LINK_TO_TRACK.exec(line)?.[1] : undefined;
      if (track) isTicked = false;
      return track ?? [];
    });
  },
};

const recordedStatus: Parser<string> = {
  name: 'conductor-metadata',
  parse: (text) => z.object({ status: looseText }).safeParse(parseJson(text)).data?.status?.toLowerCase() ?? '',
};

function tracksOf(source: Source) {
  const files = ownFiles(
    source,
    source.named(...READERS.keys(), 'metadata.json').filter((path) => IN_TRACK.test(path)),
  );
  const tracks = [...groupBy(files, folderOf)].flatMap(([folder, paths]) => {
    const named = (...names: string[]): string[] => names.flatMap((name) => fileIn(folder, paths, name) ?? []);
    const [, root = '', shelf = '', name = ''] = IN_TRACK.exec(paths[0]!)!;
    const track = { folder, root, scope: folderOf(root), name, isArchived: shelf.toLowerCase() === 'archive' };
    const main = named(...READERS.keys());
    return main.length > 0 ? [{ ...track, main, metadata: named('metadata.json') }] : [];
  });
  const live = new Set(tracks.filter(({ isArchived }) => !isArchived).map(({ root, name }) => `${root}/${name}`));
  return tracks.map((track) =>
    track.isArchived && live.has(`${track.root}/${track.name}`) ? { ...track, name: `archive/${track.name}` } : track,
  );
}

async function read(source: Source): Promise<Reading> {
  const tracks = tracksOf(source);
  if (tracks.length === 0) return emptyReading();
  const roots = new Set(tracks.map(({ root }) => root));
  const [pages, statuses, lists] = await Promise.all([
    source.parseOrWarn(
      tracks.flatMap(({ main }) => main),
      trackPage,
    ),
    source.probe(
      tracks.flatMap(({ metadata }) => metadata),
      recordedStatus,
    ),
    source.probe(
      source.files.named('tracks.md').filter((path) => roots.has(folderOf(path))),
      tickedTracks,
    ),
  ]);
  const ticked = new Set([...lists].flatMap(([path, names]) => names.map((name) => `${folderOf(path)}/${name}`)));

  const statusOf = ({ root, name, isArchived, metadata }: (typeof tracks)[number]): Partial<Node> => {
    const [recorded] = parsedOf(statuses, metadata);
    if (isArchived) return { status: 'archived' };
    if (ticked.has(`${root}/${name}`) || recorded === 'completed') return statusByProgress(true);
    return recorded === 'cancelled' ? { status: 'rejected', statusText: recorded } : {};
  };
  return mergeReadings(
    [...specNames(tracks)].map(([track, name]) =>
      folderSpec({
        id: `${CONDUCTOR}:${name}`,
        format: CONDUCTOR,
        folder: track.folder,
        files: [...track.main, ...track.metadata],
        pages: parsedOf(pages, track.main),
        fields: { aliases: [nameOf(track.folder)], ...statusOf(track) },
      }),
    ),
  );
}

export const conductor: Format = {
  name: CONDUCTOR,
  folders: ['conductor/'],
  gatedOnRequest: true,
  pathsInProse: true,
  read,
};
