// What a record says about others: that it supersedes, amends or extends them, or they it.
import { linksIn, plain } from '../../parsing/markdown/inline.js';
import type { Outline } from '../../parsing/markdown/outline.js';
import type { Span } from '../../parsing/markdown/spans.js';
import { linkedPath } from '../../model/paths.js';

export interface Relation {
  type: 'supersedes' | 'relates_to';
  /** It is the other record that supersedes or amends this one. */
  isPassive: boolean;
  /** With neither a path nor a number, the other one is no record of this repository. */
  path?: string;
  number?: number;
  line: number;
}

const LONGEST_STATEMENT = 2000;
const RELATION = /\b(super[sc]ede|amend|extend|refine|replace)(s|e?d( in part| partially)?[ _-]?by)\b/gi;
const OPENS_STATEMENT =
  /(?:^|[.,;:·|(→–—-]|\b(?:and|but|now|then|later|accepted)|\b(?:it|this)(?: adr| decision| record)?(?: is| was| has been)?(?: now)?)\P{L}*$/iu;
const IN_BODY =
  /^[\s>*_+|-]{0,12}(?:This \w+ (?:is |was |has been )?|Part(?:ial)?ly )?(?:super[sc]ede|amend|extend|refine|replace)/i;
const NO_OTHER = /^[\s*_:|(]*(?:$|[–—-]\s*(?:$|[·|*(.])|(?:n\/a|none|nothing|null|tbd|not?)\b)/i;
const END_OF_CLAUSE = /[;·|]|\.\s|\s\*\*\p{L}[^*:]{0,30}(?::\*\*|\*\*:)/u;
const LINK_TEXT = /\[[^[\]]{0,300}\](?=\()/g;
// A number with no `ADR` before it needs a leading zero, or to stand alone.
const NUMBER = /\bA?DR[- ]?(\d{1,6})\b|(?<=^|, )(0\d{1,3}\b|\d{1,4}(?=,|\s*$))/gi;

/** The records that a clause names, up to the end of its sentence. A link's text may hold a full stop. */
function targetsIn(rest: string, path: string): Pick<Relation, 'path' | 'number'>[] {
  if (NO_OTHER.test(rest)) return [];
  const [clause = ''] = rest
    .replace(/^[\s*_:|]+/, '')
    .replace(LINK_TEXT, (text) => text.replace(/[.;·|]/g, ''))
    .split(END_OF_CLAUSE);
  const paths = linksIn(clause).flatMap((link) => linkedPath(path, link.target) ?? []);
  if (paths.length > 0) return paths.map((target) => ({ path: target }));
  const numbers = [...plain(clause).matchAll(NUMBER)].map((match) => ({ number: Number(match[1] ?? match[2]) }));
  return numbers.length > 0 ? numbers : [{}];
}

/** In "the retry limit is superseded by", only a part of the record is, and the record itself stands. */
export function relationsIn(written: string, path: string, line: number): Relation[] {
  const text = written.slice(0, LONGEST_STATEMENT).replace(/~~[^~]*~~/g, '');
  const matches = [...text.matchAll(RELATION)];
  return matches.flatMap((match, index) => {
    const isWhole = !match[3] && OPENS_STATEMENT.test(text.slice(Math.max(0, match.index - 60), match.index));
    const type = isWhole && /^(?:super|replace)/i.test(match[1]!) ? 'supersedes' : 'relates_to';
    const rest = text.slice(match.index + match[0].length, matches[index + 1]?.index);
    return targetsIn(rest, path).map((target): Relation => ({ type, isPassive: match[2] !== 's', line, ...target }));
  });
}

/** The lines of a record, with those that only wrap joined to the one before. */
function statementsOf({ visible }: Outline): { text: string; line: number }[] {
  const statements: { text: string; line: number }[] = [];
  for (const [index, text] of visible.entries()) {
    const previous = visible[index - 1] ?? '';
    const wraps = /^\s*[\p{Ll}[]/u.test(text)
      ? /^\s*[^\s#]/.test(previous)
      : /^\s*ADR/.test(text) && previous.endsWith(' by');
    if (wraps) statements.at(-1)!.text += ` ${text.trim()}`;
    else if (text !== '') statements.push({ text, line: index + 1 });
  }
  return statements;
}

/** Anywhere in the status, and elsewhere only at the start of a line that names a record. */
export function relationsOf(outline: Outline, path: string, status: Span | undefined): Relation[] {
  return statementsOf(outline).flatMap(({ text, line }) => {
    if (/^\s*[-*+] +\[ \]/.test(text)) return [];
    if (status && line >= status.line && line <= status.endLine) return relationsIn(text, path, line);
    const found = IN_BODY.test(text) ? relationsIn(text, path, line) : [];
    return found.filter((relation) => relation.number !== undefined || /\.md$/i.test(relation.path ?? ''));
  });
}

/** Keys such as `superseded_by: ADR-0009` and `supersedes: [3, 4]`. */
export function relationsInFrontMatter(fields: Record<string, unknown>, path: string): Relation[] {
  return Object.entries(fields).flatMap(([key, value]) =>
    [value].flat().flatMap((other) => {
      if (typeof other !== 'string' && typeof other !== 'number') return [];
      if (/^status$/i.test(key)) return relationsIn(String(other), path, 1);
      if (!/^(?:super[sc]ede|amend)/i.test(key)) return [];
      const name = String(other).replace(/^(\d{1,4})-\D[^.]*$/, '$1');
      return relationsIn(`${key} ${/^\S+\.md$/i.test(name) ? `[](${name})` : name}`, path, 1);
    }),
  );
}
