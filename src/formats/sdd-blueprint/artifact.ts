// One document of a feature: PRD, FS, IA, TS or a work package. Only the FS defines criteria; the others repeat them.
import { cited, Draft, THIS_SPEC } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import { headingDefinitions, opening, textOf } from '../../parsing/markdown/definitions.js';
import { fieldNamed, headerFields } from '../../parsing/markdown/fields.js';
import { codeSpansIn, plain } from '../../parsing/markdown/inline.js';
import { isTicked } from '../../parsing/markdown/list-items.js';
import { Outline } from '../../parsing/markdown/outline.js';
import { spanAround, spanOf } from '../../parsing/markdown/spans.js';
import { nameOf, withoutExtension } from '../../model/paths.js';
import { neededPackages } from './dependencies.js';

export const BLUEPRINT = 'sdd-blueprint';

export interface Artifact extends Page {
  /** The file's stem, such as `WP-002-BE`. */
  label: string;
  kind: string;
  statusText?: string;
  workspace?: { path: string; line: number };
  /** The lines of unanswered questions that block approval. */
  blockers: number[];
  /** The scenarios that a TS defines, each with the criterion that it stands under. */
  scenarios: { id: string; criterion?: string }[];
}

const CRITERION = opening(String.raw`AC-\d+[a-z]?`);
const SCENARIO = opening(String.raw`TS-\d+-\d+[a-z]?`);
const PROSE_CONFIDENCE = 0.6;

export function readArtifact(text: string, path: string): Artifact {
  const outline = new Outline(text);
  const draft = new Draft(BLUEPRINT, path);
  const label = withoutExtension(nameOf(path));
  const kind = label.split('-')[0]!.toUpperCase();
  const criteria = headingDefinitions(outline, CRITERION);
  const scenarios = (kind === 'TS' ? headingDefinitions(outline, SCENARIO) : []).map(({ id, line }) => ({
    id,
    criterion: spanAround(criteria, line)?.id,
  }));
  const tested = new Set(scenarios.map(({ criterion }) => criterion));
  for (const criterion of criteria) {
    const { id, title, line } = criterion;
    if (kind === 'FS')
      draft.part('requirement', id, {
        ...spanOf(criterion),
        title,
        kind: 'AC',
        text: textOf(outline, criterion, CRITERION, criteria),
      });
    else if (kind === 'WP') draft.link('implements', THIS_SPEC, cited(id), line);
    // Where scenarios have no ids, anything below the heading is taken for one.
    else if (kind === 'TS' && (tested.size > 0 ? tested.has(id) : criterion.endLine > line))
      draft.link('verifies', THIS_SPEC, cited(id), line);
  }
  for (const { id, line } of kind === 'WP' ? neededPackages(outline, label) : [])
    draft.link('depends_on', THIS_SPEC, cited(id), line, PROSE_CONFIDENCE);

  const header = headerFields(outline);
  const [status, target] = [fieldNamed(header, 'Status'), fieldNamed(header, 'Target workspace')];
  const page = pageOf(outline, draft, undefined, status ? [status] : []);
  return {
    ...page,
    title: page.title?.replace(/^[A-Z]{2,3}-\d+(?:-[A-Z]+)? ?[:：—–-] ?/, ''),
    label,
    kind,
    scenarios,
    statusText: status?.value,
    workspace: target && {
      path: (codeSpansIn(target.value)[0] ?? plain(target.value)).replace(/\/$/, ''),
      line: target.line,
    },
    blockers: outline.items
      .filter((item) => item.box !== undefined && !isTicked(item) && item.text.includes('[BLOCKS APPROVAL]'))
      .map((item) => item.line),
  };
}
