// `design.md`: the files that it plans, the requirements that it cites, and in cc-sdd its components.
import { unique } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import { narrow, plain } from '../../parsing/markdown/inline.js';
import { Outline } from '../../parsing/markdown/outline.js';
import { columnOf, tablesIn } from '../../parsing/markdown/tables.js';
import type { Parser } from '../../parsing/parser.js';
import { Draft, THIS_SPEC } from '../shared/draft.js';
import { pageOf, type Page } from '../shared/folder-spec.js';
import { REQUIREMENT_WORD } from '../shared/numbered-requirements.js';
import { pathsIn, quotedPathsIn } from '../shared/task-words.js';
import { KIRO } from './requirements.js';

const NUMBER = /\d{1,3}(?:\.\d{1,3})?(?![\w%]|\.\d)/g;
const CITATION = new RegExp(
  String.raw`(?<![A-Za-z-])(?:${REQUIREMENT_WORD})[ :.#-]{0,3}${NUMBER.source}(?:(?:, ?| ?[&/–-] ?|,? and )${NUMBER.source}){0,50}`,
  'gi',
);
const REQUIREMENT_COLUMN = ['Req', 'Validates', '要件', '需求'];

function citationsIn(outline: Outline, path: string): Node['citations'] {
  const inColumn = new Map<number, string>();
  for (const table of tablesIn(outline, outline.whole)) {
    const column = columnOf(table, ...REQUIREMENT_COLUMN);
    for (const { line, cells } of table.rows) inColumn.set(line, `Requirements ${cells[column] ?? ''}`);
  }
  return outline.visible.flatMap((text, index) => {
    const line = index + 1;
    const cited = /\d/.test(text) ? narrow(plain(`${text} ${inColumn.get(line) ?? ''}`)).match(CITATION) : null;
    if (!cited) return [];
    const labels = unique(cited.join(' ').match(NUMBER) ?? []);
    // The number in a heading moves too, when one is inserted above it.
    const heading = outline.headingAbove(line)?.text.replace(/[\d.]+/g, '');
    return [{ passage: `${heading}\n${outline.meaning(line, line)}`, labels, path, line }];
  });
}

function designOf(outline: Outline, draft: Draft): Page {
  const prose = outline.visible.join('\n');
  const named = unique([...quotedPathsIn(prose), ...pathsIn(prose).filter((path) => path.includes('/'))]);
  const codePaths = named.filter((path) => !/\.md$|\/$/i.test(path));
  return pageOf(outline, draft, { codePaths, citations: citationsIn(outline, draft.path) });
}

export const designPage: Parser<Page> = {
  name: 'kiro-design',
  parse: (text, path) => designOf(new Outline(text), new Draft(KIRO, path)),
};

export const ccSddDesignPage: Parser<Page> = {
  name: 'cc-sdd-design',
  parse(text, path) {
    const outline = new Outline(text);
    const draft = new Draft(KIRO, path);
    const tables = tablesIn(outline, outline.whole).filter(
      (table) => columnOf(table, 'Component', 'コンポーネント', '组件', '元件') === 0,
    );
    const summary = tables.find((table) => columnOf(table, ...REQUIREMENT_COLUMN) > 0) ?? tables[0];
    for (const { line, cells } of summary?.rows ?? []) {
      const title = plain(cells[0]!);
      const fields = { title, label: title, line, parent: THIS_SPEC, text: cells.slice(1).join(' | ') };
      if (title) draft.add('component', `${THIS_SPEC}component-${title}`, fields);
    }
    return designOf(outline, draft);
  },
};
