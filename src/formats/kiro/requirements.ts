// `requirements.md` and `bugfix.md`.
import { nameOf } from '../../model/paths.js';
import { Draft } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import { addCriterion, addNumberedRequirements, dottedCriteria } from '../shared/numbered-requirements.js';
import { Outline } from '../../parsing/markdown/outline.js';

export const KIRO = 'kiro';

const TEMPLATE_TITLE = /^(?:bugfix )?(?:requirements|design)(?: document)?(?:$|: ?| [-–—] )/i;

/** The template's title names no feature. */
export const titleOf = (main: Page | undefined, folder: string): string =>
  main?.title === undefined ? nameOf(folder) : main.title.replace(TEMPLATE_TITLE, '') || nameOf(folder);

export function readRequirements(text: string, path: string): Page {
  const outline = new Outline(text);
  const draft = new Draft(KIRO, path);
  addNumberedRequirements(draft, outline);
  return pageOf(outline, draft);
}

const BUGFIX_GROUPS: Record<string, string> = { 1: 'defect', 2: 'fix', 3: 'unchanged' };

export function readBugfix(text: string, path: string): Page {
  const outline = new Outline(text);
  const draft = new Draft(KIRO, path);
  for (const criterion of dottedCriteria(outline, outline.whole)) {
    const describes = BUGFIX_GROUPS[Number.parseInt(criterion.label)];
    addCriterion(draft, criterion, describes ? { describes } : undefined);
  }
  return pageOf(outline, draft, { kind: 'bugfix' });
}
