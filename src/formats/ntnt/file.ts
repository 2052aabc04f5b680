// One `.intent` file of NTNT. It is read line by line, and indentation means nothing.
import { quoted } from '../../model/finding.js';
import type { Node, Section } from '../../model/graph.js';
import { Draft, THIS_SPEC } from '../shared/draft.js';
import type { Page } from '../shared/folder-spec.js';
import { cellsOf } from '../../parsing/markdown/tables.js';
import { linkedPath } from '../../model/paths.js';
import { MOST_TERMS, resolver, termOf, type Term } from './glossary.js';

export const NTNT = 'ntnt';

interface Block {
  keyword: string;
  title: string;
  line: number;
  body: { text: string; line: number }[];
}

const OPENER = /^(?:(Feature|Scenario|Constraint|Invariant|Component|Test Cases|Test Data):|(##)+ )/;

function blocksOf(text: string): Block[] {
  const blocks: Block[] = [{ keyword: '##', title: 'Introduction', line: 1, body: [] }];
  for (const [index, written] of text.split('\n').entries()) {
    const line = written.trim().replace(/\s+/g, ' ');
    const opener = OPENER.exec(line);
    if (opener)
      blocks.push({
        keyword: opener[1] ?? '##',
        title: line.slice(opener[0].length).trim(),
        line: index + 1,
        body: [],
      });
    else if (!/^(?:$|#|[-| :]{3,}$)/.test(line))
      blocks.at(-1)!.body.push({ text: line.replace(/^->/, '→'), line: index + 1 });
  }
  return blocks;
}

const valueOf = ({ body }: Block, key: string): string | undefined =>
  body
    .find(({ text }) => text.startsWith(`${key}:`))
    ?.text.slice(key.length + 1)
    .trim();
const textOf = ({ body }: Block): string =>
  body
    .map(({ text }) => text)
    .filter((text) => !text.startsWith('id:'))
    .join('\n');

function glossaryOf(blocks: Block[]): Term[] {
  const rows = blocks
    .filter(({ keyword, title }) => keyword === '##' && /^Glossary/i.test(title))
    .flatMap(({ body }) => body.filter(({ text }) => text.startsWith('|')));
  return rows.map(({ text }) => cellsOf(text)).map((cells) => termOf(cells[0]!, cells.at(-1)!));
}

function checkTerms(draft: Draft, scenario: Node, { body }: Block, resolves: (words: string) => boolean): void {
  for (const { text, line } of body) {
    const words = /^(?:→|When )(.*)/.exec(text)?.[1]!.trim();
    if (!words || resolves(words) || resolves(words.replace(/^(?:and|then|they|it) /i, ''))) continue;
    const message = `The glossary does not say what ${quoted(words)} means, so ${quoted(scenario.title)} is not fully tested.`;
    draft.report('unresolved-term', { ...scenario, line }, message, 'Add the term to the glossary.');
  }
}

export function readIntentFile(text: string, path: string): Page {
  const draft = new Draft(NTNT, path);
  const blocks = blocksOf(text);
  const terms = glossaryOf(blocks);
  const resolves = terms.length > MOST_TERMS ? () => true : resolver(terms);
  const sections: Section[] = [];
  let owner: Node | undefined;
  for (const block of blocks) {
    const { keyword, title, line, body } = block;
    const fields = { title, line, endLine: body.at(-1)?.line ?? line, text: textOf(block) };
    const label = valueOf(block, 'id') || title.toLowerCase().replaceAll(' ', '_');
    if (keyword === 'Scenario' && owner) {
      const scenario = draft.part('requirement', `${owner.label}/${title}`, {
        ...fields,
        label: title,
        kind: 'criterion',
        positional: true,
      });
      draft.link('belongs_to', scenario.id, owner.id, line);
      checkTerms(draft, scenario, block, resolves);
    } else if (keyword === 'Feature') {
      owner = draft.part('requirement', label, {
        ...fields,
        kind: 'feature',
        aliases: label.startsWith('feature.') ? undefined : [`feature.${label}`],
      });
    } else if (keyword === 'Constraint' || keyword === 'Invariant') {
      owner = draft.part('gate', label, { ...fields, kind: keyword.toLowerCase() });
      for (const feature of valueOf(block, 'applies_to')?.match(/[\w.-]+/g) ?? [])
        draft.link('gated_by', THIS_SPEC + feature, owner.id, line);
    } else {
      // Test data may stand between the scenarios of one feature.
      if (keyword === 'Component') owner = undefined;
      if (fields.text !== '')
        sections.push({ name: keyword === '##' ? title : `${keyword}: ${title}`, line, text: fields.text });
    }
  }
  const codePaths = terms.flatMap(
    ({ meaning }) => linkedPath(path, /\bsource: *([^\s,]+)/.exec(meaning)?.[1] ?? '') ?? [],
  );
  const title =
    blocks.find((block) => block.keyword === '##' && block.title === 'Title')?.body[0]?.text ??
    /^# +(.+)/.exec(text)?.[1]?.trim();
  return { ...draft.reading, path, title, line: 1, sections, spec: { codePaths } };
}
