// The names that a requirement states, and how code would spell each.
import { oncePer, uniqueBy } from '../../model/collections.js';
import { literalPattern } from '../../model/words.js';
import { sentencesOf } from '../requirement-quote.js';

export interface StatedName {
  /** As the requirement writes it. */
  written: string;
  sentence: string;
  /** What code holds of it. */
  core: string;
  inCode: RegExp;
  /** Nothing else is called that. A plain word may be anything. */
  isDistinctive: boolean;
}

const QUOTED =
  /`([^`]{2,160})`|"([^"`]{2,160})"|[“„「]([^“”„「」]{2,160})[”“」]|(?<![\p{L}\d])'([^'`]{2,60})'(?![\p{L}\d])/gu;
/** Names that need no quotation marks. */
const BARE =
  /(?<![\w/.-])(?:--[a-z][\w-]+|[A-Z][A-Z\d]+(?:_[A-Z\d]+)+|[a-z]+(?:_[a-z\d]+)+|[a-z]{2,}(?:[A-Z][a-z\d]+)+|X(?:-[A-Z][A-Za-z]+)+|(?:\/[\w{}:.-]*[\w}])+)/g;
const PLACEHOLDER = /<[^<>]*>|\$?\{[^{}]*\}|\[[^[\]]*\]|\.\.\.|…|%[sd]/;
const PIECE = /--[a-z][\w-]*|\.?[A-Za-z_][\w.-]*\w/g;
/** What stands after these is what must not be there, or was once, or is only an example. */
const DISOWNS =
  /\b(?:(?:shall|must|should|does|do|will|is|are) (?:not|never)|no longer|never|instead of|rather than|deprecated|legacy|former(?:ly)?|previous(?:ly)?|obsolete|remov(?:e|ed|es)|renamed?|e\.g\.|for example|such as)(?!\w)|不得|不再|禁止/i;
const TOO_COMMON =
  /^(?:true|false|null|none|nil|undefined|string|number|boolean|int|bool|object|array|error|get|post|put|patch|delete|api|v\d|src|lib|app|https?|json|id|name|type|value|data|status|message|path|index|the|and|for|not)$/i;
const LONGEST_TEXT = 20_000;

const asWhole = (text: string): string => String.raw`(?<![\w-])${literalPattern(text)}(?![\w-])`;
/** A whole string, a part of a route or path, a command with its arguments, or a member or target on its own line. */
const asLiteral = (word: string): string =>
  String.raw`(?<=["'\x60/])${literalPattern(word)}(?=["'\x60/]| [<[])|^\s*${literalPattern(word)}\s*(?:,?$|:\s*$)`;

const isCompound = (piece: string): boolean => piece.length >= 6 && /[a-z\d][A-Z]|\w[_.-]\w/.test(piece);

type Spelling = Pick<StatedName, 'core' | 'inCode' | 'isDistinctive'>;

const spelling = (core: string, source: string, isDistinctive: boolean, flags = ''): Spelling => ({
  core,
  inCode: new RegExp(source, `m${flags}`),
  isDistinctive,
});

/** Some libraries take an option's name from a field, or without its dashes. */
function spellingsOfOption(option: string): Spelling[] {
  const words = option.slice(2).split('-');
  const field =
    words.length > 1
      ? [spelling(words.join('_'), String.raw`^\s*(?:pub )?${literalPattern(words.join('_'))}:`, false)]
      : [];
  return [
    spelling(option, asWhole(option), true),
    spelling(option.slice(2), asLiteral(option.slice(2)), false),
    ...field,
  ];
}

function spellingsOfPiece(piece: string): Spelling[] {
  if (/^(?:readme|changelog|license|contributing)\b/i.test(piece)) return [];
  if (piece.startsWith('--')) return spellingsOfOption(piece);
  if (isCompound(piece)) return [spelling(piece, asWhole(piece), true)];
  return piece.length < 3 || TOO_COMMON.test(piece) ? [] : [spelling(piece, asLiteral(piece), false)];
}

function spellingsOf(written: string): Spelling[] {
  const fragments = written.split(PLACEHOLDER).map((each) => each.trim());
  const messages = [...fragments, ...(written.match(/(?<=")[^"]+(?=")/g) ?? [])].filter(
    (each) => /^[^"=]*\p{L} \S*\p{L}[^"=]*$/u.test(each) && each.length >= 12,
  );
  const paths = fragments
    .flatMap((each) => each.match(/[\w.-]*(?:\/[\w.-]+)+/g) ?? [])
    .filter((each) => /\w\/\.?\w|\.\w/.test(each));
  // The words of a message are no names.
  const isSentence = /^\p{Lu}\p{Ll}+ \S+ /u.test(written);
  const pieces = fragments
    .flatMap((each) => each.match(PIECE) ?? [])
    .filter((piece) => !isSentence || isCompound(piece) || piece.startsWith('--'));
  return [
    ...messages.map((message) => spelling(message, literalPattern(message), true, 'i')),
    ...paths.map((path) => spelling(path, `${literalPattern(path)}(?![\\w-])`, true)),
    ...pieces.flatMap(spellingsOfPiece),
    ...(/^\w+[:_-]$/.test(written) ? [spelling(written, asLiteral(written), false)] : []),
    ...(/^\.[a-z]{2,5}$/.test(written) ? [spelling(written, `${literalPattern(written)}(?=["'\`])`, false)] : []),
  ];
}

function namesInSentence(sentence: string): StatedName[] {
  const disownedFrom = DISOWNS.exec(sentence)?.index ?? Infinity;
  const unquoted = sentence.replace(QUOTED, (whole) => ' '.repeat(whole.length));
  return [...sentence.matchAll(QUOTED), ...unquoted.matchAll(BARE)]
    .filter(({ index }) => index < disownedFrom)
    .flatMap((match) => {
      const written = match.slice(1).find(Boolean) ?? match[0];
      return spellingsOf(written).map((each) => ({ written, sentence, ...each }));
    });
}

/** The distinctive ones first. */
export const statedNames = oncePer(({ title, text }: { title: string; text: string }): StatedName[] => {
  const names = [...sentencesOf(text.slice(0, LONGEST_TEXT)), title].flatMap(namesInSentence);
  return uniqueBy(names, ({ inCode }) => inCode.source).sort(
    (a, b) => Number(b.isDistinctive) - Number(a.isDistinctive),
  );
});
