// The ids that comments and test names cite. What they mean is for the graph to say.
import { withSingleTargets } from './arrow-lists.js';
import type { Declaration } from '../declarations.js';
import { unquoted, wordsOfName, type Token } from '../tokens.js';

export interface Citation {
  id: string;
  /**
   * A `tag` can only mean intent, and a `reference` may also name a ticket. A `mention` or a `test name` counts
   * only where the id exists, and `see` claims nothing.
   */
  form: 'tag' | 'reference' | 'mention' | 'test name' | 'see';
  /** The id and the words after it, because some formats name a requirement by its title. */
  phrase?: string;
  revision?: number;
  /** The tag says so, whatever file it is in. */
  verifies?: boolean;
  /** The tag defines an item of its own, so its format's reader checks it. */
  isItem?: boolean;
}

export interface Tag extends Citation {
  line: number;
  /** Absent when the tag is about the whole file. */
  declaration?: Declaration;
}

const AT_TAG = /(?<![\w`'"@])@(implements|supports|satisfies|verifies|see)\b(?::?\s+|\(\s*)(.+)/i;
const LABEL = /^(refs?|traceability|implements|satisfies|verifies|validates|_?requirements?):\s*(.+)/i;
const INFORMAL = /^(?:implements|satisfies|verifies|validates|covers)\s+(.+)/i;
const NAME = String.raw`[\p{L}\p{N}_.-]{1,200}`;
const ARROW = new RegExp(
  String.raw`(?<!\x60)\[\s*([A-Za-z]{1,20})(?:~(?:${NAME})?~\d{1,9})?\s*->\s*([A-Za-z]{1,20}~${NAME})~(\d{1,9})\s*(>>[^\]]{0,100})?\]`,
  'gu',
);
const ID = /^[\p{L}\p{N}][\p{L}\p{N}_.:/#~-]{0,200}$/u;
const NOT_A_PLAIN_WORD = /[\d_.:/#~-]/;
const ID_IN_PROSE = /(?<![\w-])[A-Z]{1,12}(?:-[A-Z]{1,12}){0,2}-?\d+(?:[.-]\d+){0,3}(?:#[A-Z]+-?\d+)?(?!\w)/g;
const NAMES_A_TEST =
  /^(?:it|test|describe|context|specify|scenario|suite|Run|only|skip|DisplayName|Tag|Trait|Category|req|requirement)$/;
const DEFINES_A_TEST = /^(?:def|func|fn|fun|void|Task|function|class)$/;

const PART = String.raw`[A-Z]{1,5}-?\d+`;
const RUN_OF_IDS = new RegExp(String.raw`^(.*#)?(([A-Z]{1,5}-?)\d+(?:(?:\.\.|[-/])\3\d+)+)$`);
const SPEC_THEN_PART = new RegExp(String.raw`^([^#]*\d[^#]*)[:.](${PART})$`);

/** `FR-1/FR-2` and `FR-1..FR-4` give the ids that are written out, and `SPEC-1:AC-2` is `SPEC-1#AC-2`. */
function idsInWord(word: string): string[] {
  const [, spec = '', run] = RUN_OF_IDS.exec(word) ?? [];
  return run ? run.match(new RegExp(PART, 'g'))!.map((id) => spec + id) : [word.replace(SPEC_THEN_PART, '$1#$2')];
}

/** The ids that open each item of a list. Whatever follows them is prose. */
export function citationsInList(list: string, form: Citation['form']): Citation[] {
  return list.split(/[,;]/).flatMap((item, position): Citation[] => {
    const phrase = item.replace(/[[\]`"']|\{(?=[A-Z]+-\d)|(?<=\d)\}/g, '').trim();
    const words = phrase.split(/\s+/).map((word) => word.replace(/[.:_)]{1,3}$/, ''));
    const ids: string[] = [];
    for (const word of words.filter((each) => each !== 'and' && each !== '&')) {
      if (!ID.test(word) || word.includes('://')) break;
      if (!NOT_A_PLAIN_WORD.test(word) && (ids.length > 0 || position > 0 || form !== 'tag')) break;
      ids.push(...idsInWord(word));
    }
    return ids.map((written, index) => {
      const [, id = written, revision] = /^(.+~.+)~(\d+)$/.exec(written) ?? [];
      const isTitle = index === 0 && words.length > 1;
      return { id, form, ...(isTitle && { phrase }), ...(revision && { revision: Number(revision) }) };
    });
  });
}

const idsInProse = (text: string, form: Citation['form']): Citation[] =>
  (text.match(ID_IN_PROSE) ?? []).map((id) => ({ id, form }));

export function citationsInComment(text: string, isTest: boolean): Citation[] {
  const arrows = text.includes('~') ? [...withSingleTargets(text).matchAll(ARROW)] : [];
  if (arrows.length > 0) {
    return arrows.map(([, type, id, revision, needs]) => ({
      id: id!,
      form: 'tag',
      revision: Number(revision),
      verifies: type!.endsWith('test'),
      isItem: needs !== undefined,
    }));
  }
  const tag = AT_TAG.exec(text);
  const [, keyword, list] = tag ?? LABEL.exec(text) ?? [];
  if (keyword === 'see') return idsInProse(list!, 'see');
  if (keyword) {
    const form = /^(?:_?requirement|validates)/i.test(keyword) ? 'mention' : tag ? 'tag' : 'reference';
    const verifies = /^verifies/i.test(keyword);
    return citationsInList(list!, form).map((citation) => (verifies ? { ...citation, verifies } : citation));
  }
  if (isTest || INFORMAL.test(text)) return idsInProse(text, 'mention');
  return /^[A-Z_]+:|^(?:TODO|REFACTOR|EXTEND)\(/.test(text) ? idsInProse(text, 'see') : [];
}

/** `test_fr_001_expires` and `TestFR001Expires` may cite `fr-001`. */
function idsInName(name: string): string[] {
  const words = wordsOfName(name).join('-');
  return [...words.matchAll(/(?<![a-z])(?:([a-z]+)-)?([a-z]+)((?:-\d+)+)/g)].flatMap(
    ([whole, before, word, numbers]) => [
      ...(before && before !== 'test' ? [whole] : []),
      ...(word!.length > 1 ? [word! + numbers!] : []),
    ],
  );
}

/** The ids in the name or the title of a test, when the token at `at` is one. */
export function citationsInTestName(code: Token[], at: number): Citation[] {
  const token = code[at]!;
  if (token.kind === 'mark' || !/\d/.test(token.text)) return [];
  const before = code[at - 1]?.text ?? '';
  if (token.kind === 'word')
    return DEFINES_A_TEST.test(before) ? idsInName(token.text).map((id) => ({ id, form: 'test name' })) : [];
  const caller = code[at - (before === ',' ? 4 : before === '(' || before === '=' ? 2 : 1)]?.text ?? '';
  const isTitle = token.kind === 'string' && (before === 'fun' || NAMES_A_TEST.test(caller));
  return isTitle ? idsInProse(unquoted(token).slice(0, 1000), 'test name') : [];
}
