// The words inside one line.
const FULL_WIDTH = /[\uff01-\uff5e\u3000\u00a0\u2011]/g;
const FULL_WIDTH_OFFSET = 0xfee0;
const LINK = /\[([^[\]]{0,300})\]\(\s*<?([^\s()<>]{1,500})>?(?:\s+"[^"]{0,200}")?\s*\)/g;
const TITLE_LENGTH = 120;

function narrowed(char: string): string {
  if (char >= '\uff01') return String.fromCharCode(char.charCodeAt(0) - FULL_WIDTH_OFFSET);
  return char === '\u2011' ? '-' : ' ';
}

/** Full-width letters, digits and punctuation, and the hyphen that does not break, as ASCII. Every character keeps its position. */
export const narrow = (text: string): string =>
  text.search(FULL_WIDTH) < 0 ? text : text.replace(FULL_WIDTH, narrowed);

/** Without emphasis, code marks and link targets. */
export const plain = (text: string): string =>
  text
    .replace(LINK, '$1')
    .replace(/[*`]|(?<![\p{L}\p{N}])_{1,3}|_{1,3}(?![\p{L}\p{N}])/gu, '')
    .trim();

export const linksIn = (text: string): { text: string; target: string }[] =>
  [...text.matchAll(LINK)].map((match) => ({ text: match[1]!, target: match[2]! }));

export const codeSpansIn = (text: string): string[] =>
  [...text.matchAll(/`([^`\n]{1,300})`/g)].map((match) => match[1]!);

/** The first sentence of a text, as a title for something that has none. */
export function firstSentence(text: string): string {
  const [sentence = ''] = text.slice(0, TITLE_LENGTH + 1).split(/\n|(?<=[.!?])\s|(?<=。)/);
  return sentence.length > TITLE_LENGTH ? `${sentence.slice(0, TITLE_LENGTH - 1)}…` : sentence;
}
