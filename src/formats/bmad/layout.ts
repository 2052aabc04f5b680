// Where a BMAD project keeps its files.
import { groupBy } from '../../model/collections.js';
import { folderOf, nameOf } from '../../model/paths.js';
import { ownFiles, ownMarkdown } from '../shared/own-files.js';
import type { Source } from '../source.js';

const STORY_FOLDER = /^(?:(.*?)\/)??(?:docs\/(?:stories|sprint-artifacts)|_bmad-output)\//i;
const DOCUMENT = /^(?:(.*?)\/)??(?:docs\/(?:(?:prd|epics)\.md$|prd\/)|_bmad-output\/)/i;
const SIGN_OF_USE = /^(?:(.*?)\/)??(?:_bmad-output|_bmad|\.bmad-core)\//i;
const INSTALLED = /(?:^|\/)bmad\//i;
const REPEATS_A_STORY = /^(?:epics?\b|validation-report|retrospective|deferred-work)/i;

/** The package that a file of the project lies in. */
export const scopeOf = (path: string): string => (STORY_FOLDER.exec(path) ?? DOCUMENT.exec(path))?.[1] ?? '';

const isOwn = (path: string): boolean => !INSTALLED.test(`${scopeOf(path)}/`);

export const storyCandidates = (source: Source): string[] =>
  ownMarkdown(source, /(?:stories|sprint-artifacts|_bmad-output)\//i).filter(
    (path) => STORY_FOLDER.test(path) && isOwn(path) && !REPEATS_A_STORY.test(nameOf(path)),
  );

export interface Documents {
  prds: string[];
  epics: string[];
  /** The files in each `docs/prd/`, by that folder. */
  splitPrds: Map<string, string[]>;
}

/** Any project may have a `docs/prd.md`. It is BMAD's beside a story or one of BMAD's folders. */
export function documentsOf(source: Source, stories: string[]): Documents {
  const candidates = ownMarkdown(source, /(?:^|\/)docs\/prd\/|\/(?:prd|epics)\.md$/i).filter(
    (path) => DOCUMENT.test(path) && isOwn(path),
  );
  const signs =
    candidates.length > 0
      ? [...source.snapshot.files.keys()].flatMap((path) => (path.includes('bmad') ? [SIGN_OF_USE.exec(path)] : []))
      : [];
  const scopes = new Set([...stories.map(scopeOf), ...signs.filter(Boolean).map((match) => match![1] ?? '')]);
  const found = candidates.filter((path) => scopes.has(scopeOf(path)));
  const splitFolderOf = (path: string): string => /^(?:.*?\/)??docs\/prd(?=\/)/i.exec(path)?.[0] ?? '';
  const splitPrds = groupBy(found, splitFolderOf);
  const named = (name: string): string[] =>
    splitPrds.get('')?.filter((path) => nameOf(path).toLowerCase() === name) ?? [];
  const [prds, epics] = [named('prd.md'), named('epics.md')];
  splitPrds.delete('');
  return { prds, epics, splitPrds };
}

/** A sprint's status lies beside its stories, or in a folder above them. */
export const sprintFiles = (source: Source): string[] => ownFiles(source, source.named('sprint-status.yaml'));

export const isAbove = (sprint: string, story: string): boolean => story.startsWith(`${folderOf(sprint)}/`);
