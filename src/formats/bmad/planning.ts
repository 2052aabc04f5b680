// The PRD, the epics and the sprint's status.
import { uniqueBy } from '../../model/collections.js';
import { nameOf } from '../../model/paths.js';
import { Outline } from '../../parsing/markdown/outline.js';
import type { Parser } from '../../parsing/parser.js';
import { Draft } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import { addListedRequirements, idWithPrefix } from '../shared/listed-ids.js';
import { BMAD, PRD_PREFIXES } from './story.js';

// These files of a split PRD only repeat its ids.
const REPEATS_IDS = /^(?:\d+-)?(?:epic|index\.|checklist|validation)/i;

export const prdFile: Parser<Page> = {
  name: 'bmad-prd',
  parse(text, path) {
    const outline = new Outline(text);
    const draft = new Draft(BMAD, path);
    if (!REPEATS_IDS.test(nameOf(path))) addListedRequirements(draft, outline, PRD_PREFIXES);
    return pageOf(outline, draft, { kind: 'prd' });
  },
};

/** In a split PRD, the files named for requirements come first, and an id belongs to the first that defines it. */
export function withoutRepeats(pages: Page[]): Page[] {
  const isForRequirements = ({ path }: Page): number => Number(/requirements/i.test(nameOf(path)));
  const inOrder = pages.toSorted((a, b) => isForRequirements(b) - isForRequirements(a));
  const first = new Set(
    uniqueBy(
      inOrder.flatMap(({ nodes }) => nodes),
      ({ id }) => id,
    ),
  );
  return inOrder.map((page) =>
    page.nodes.every((node) => first.has(node))
      ? page
      : { ...page, nodes: page.nodes.filter((node) => first.has(node)) },
  );
}

export interface Epics extends Page {
  /** From the coverage map: `FR3: Epic 2 - Refunds`. */
  coverage: { id: string; epic: string; line: number }[];
}

export const epicsFile: Parser<Epics> = {
  name: 'bmad-epics',
  parse(text, path) {
    const outline = new Outline(text);
    const opensWithId = new RegExp(String.raw`^[\s|*-]{0,12}(${idWithPrefix(PRD_PREFIXES)})\b`);
    const maps = outline.headings.filter((heading) => /coverage (?:map|matrix)/i.test(heading.text));
    const coverage = maps.flatMap(({ line, endLine }) =>
      outline.visible.slice(line, endLine).flatMap((said, index) => {
        const id = opensWithId.exec(said)?.[1];
        return id
          ? [...said.matchAll(/\bEpic (\d+)/gi)].map(([, epic]) => ({ id, epic: epic!, line: line + index + 1 }))
          : [];
      }),
    );
    return { ...pageOf(outline, new Draft(BMAD, path), { type: 'doc' }), coverage };
  },
};

/** Each story's number and status, from keys such as `1-2-pay-by-card`. Read by line, since agents break the YAML. */
export const sprintFile: Parser<[string, string][]> = {
  name: 'bmad-sprint',
  parse: (text) =>
    [...text.matchAll(/^[ \t]+["']?(\d+)[-.](\d+[a-z]?)(?:-[^:\n]*)?["']?:[ \t]+["']?([\w-]+)/gm)].map(
      ([, epic, story, status]) => [`${epic}.${story}`, status!],
    ),
};
