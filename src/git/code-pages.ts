// Which legacy code page a file is in. Each language has a cost in bits for each character, and the cheapest reading
// wins. General detectors need paragraphs, and a spec is often an English template with a few words in another script.
import { once } from '../model/collections.js';

export const WESTERN = 'windows-1252';

interface Language {
  codePage: string;
  script: keyof typeof BITS;
  /** Its most used characters, in lower case. */
  frequent: string;
  /** The first bytes of its everyday characters, where a character has two. */
  everyday?: [from: number, to: number];
}

const BITS = {
  latin: { frequent: 6, everyday: 9, besideAscii: 0 },
  alphabet: { frequent: 3.7, everyday: 6, besideAscii: 10 },
  wide: { frequent: 8, everyday: 13, besideAscii: 2 },
};
const [ASCII_BITS, PUNCTUATION_BITS, RARE_BITS, NOT_WESTERN_BITS] = [5, 5, 20, 8];
const PUNCTUATION = '‘’‚“”„«»–—…•·€£°§©®™×±¿¡№\u00a0\u3000、。，．：；！？（）「」『』【】・～→،';
// Other code pages have letters at these bytes, so a sign counts only where no word could hold it.
const WESTERN_SIGN = /(?<=^|[ -@m])[¢¥¬¶¹²³¼½¾÷](?=$|[\n -@])|(?<=[a-z])´(?=[a-z])/iy;

const latin = (codePage: string, ...alphabets: string[]): Language[] =>
  alphabets.map((frequent) => ({ codePage, script: 'latin', frequent }));

const RUSSIAN = 'оеаинтсрвлкм';
const KANA = String.fromCharCode(...Array.from({ length: 0x30fc - 0x3040 }, (_, index) => 0x3041 + index));
const KOREAN = '이다는의에을를하고가지한로서기사은도수리자대인시정어스할있해용합니야되된및경우요구성능트화확';
const SIMPLIFIED =
  '的一是在不了有和中为上个用以要时来到作出分对成会可发动能下过方后定行法所得应当系统户数据需求必须支持功请';
const TRADITIONAL =
  '的一是在不了有和中為上個用以要時來到作出分對成會可發動能下過方後定行法所得應當系統戶數據需求必須支持功請';

const LANGUAGES: Language[] = [
  ...latin(WESTERN, 'àâçéèêëîïôùûœ', 'äöüßåé', 'áéíóúñü', 'áàâãçéêíóôõú', 'àèéìòù', 'àçèéíïòóúü', 'æøåé', 'áðéíóúýþæö'),
  ...latin('windows-1250', 'áäčďéěíľňóôřšťúůýž', 'ąćęłńóśźż', 'áéíóöőúüű', 'čćđšž', 'ăâîşţ'),
  ...latin('windows-1254', 'âçğıîöşüİ'),
  { codePage: 'windows-1251', script: 'alphabet', frequent: RUSSIAN },
  { codePage: 'koi8-r', script: 'alphabet', frequent: RUSSIAN },
  { codePage: 'windows-1253', script: 'alphabet', frequent: 'αοιετνησρκπυ' },
  { codePage: 'windows-1255', script: 'alphabet', frequent: 'יוהלארתמבנש' },
  { codePage: 'windows-1256', script: 'alphabet', frequent: 'اليمونرتبةعد' },
  { codePage: 'gb18030', script: 'wide', frequent: SIMPLIFIED, everyday: [0xb0, 0xd7] },
  { codePage: 'big5', script: 'wide', frequent: TRADITIONAL, everyday: [0xa4, 0xc5] },
  { codePage: 'euc-kr', script: 'wide', frequent: KOREAN, everyday: [0xb0, 0xc8] },
  { codePage: 'shift_jis', script: 'wide', frequent: KANA, everyday: [0x82, 0x98] },
  { codePage: 'euc-jp', script: 'wide', frequent: KANA, everyday: [0xa4, 0xcf] },
];

/** The characters with one of these first bytes, as far as the second is one that the first edition allowed. */
function everydayCharacters({ codePage, everyday: [from, to] = [1, 0] }: Language): Set<string> {
  const decoder = new TextDecoder(codePage);
  const firstTrail = ['big5', 'shift_jis'].includes(codePage) ? 0x40 : 0xa1;
  const found = new Set<string>();
  for (let lead = from; lead <= to; lead++)
    for (let trail = firstTrail; trail < 0xff; trail++) found.add(decoder.decode(Uint8Array.of(lead, trail)));
  return found;
}

const everydayOf = new Map(LANGUAGES.map((language) => [language, once(() => everydayCharacters(language))]));

const isAsciiLetter = (char = ''): boolean => /^[A-Za-z]$/.test(char);
const isLetterBeyondAscii = (char = ''): boolean => char > '\x7f' && /\p{L}/u.test(char);

function isEveryday(language: Language, letter: string): boolean {
  if (language.script === 'wide') return everydayOf.get(language)!().has(letter);
  // Western files mix their languages. In another Latin code page, a letter of no such language is a misreading.
  return language.script === 'alphabet' || (language.codePage === WESTERN && letter !== 'ƒ');
}

function bitsOfLetter(language: Language, text: string, at: number): number {
  const { codePage, script, frequent } = language;
  const [char, before = '', after] = [text[at]!, text[at - 1], text[at + 1]];
  const isFrequent = frequent.includes(char) || frequent.includes(char.toLowerCase());
  let bits = isFrequent ? BITS[script].frequent : isEveryday(language, char) ? BITS[script].everyday : RARE_BITS;
  if (isAsciiLetter(before) || isAsciiLetter(after)) bits += BITS[script].besideAscii;
  if (/\p{Lu}/u.test(char)) bits += /\p{Ll}/u.test(before) ? 10 : 2;
  // Accents stand among plain letters, and the letters of another alphabet stand together.
  if (script === 'latin' && isLetterBeyondAscii(before) && isLetterBeyondAscii(text[at - 2])) bits += 3;
  if (script === 'alphabet' && !isLetterBeyondAscii(before) && !isLetterBeyondAscii(after)) bits += 4;
  // Of the wide scripts, only Korean has spaces between its words.
  if (script === 'wide' && codePage !== 'euc-kr' && before === ' ' && isLetterBeyondAscii(text[at - 2])) bits += 6;
  return bits;
}

function isWesternSign(text: string, at: number): boolean {
  WESTERN_SIGN.lastIndex = at;
  return WESTERN_SIGN.test(text);
}

function bitsOf(language: Language, text: string): number {
  let bits = language.codePage === WESTERN ? 0 : NOT_WESTERN_BITS;
  for (let at = 0; at < text.length; at++) {
    const char = text[at]!;
    if (char < '\x80') bits += ASCII_BITS;
    else if (PUNCTUATION.includes(char)) bits += PUNCTUATION_BITS + (PUNCTUATION.includes(text[at - 1] ?? ' ') ? 3 : 0);
    else if (language.codePage === WESTERN && isWesternSign(text, at)) bits += PUNCTUATION_BITS;
    else bits += isLetterBeyondAscii(char) ? bitsOfLetter(language, text, at) : RARE_BITS;
  }
  return bits;
}

/** `readAs` decodes a sample of the file. Western text wins a tie. */
export function likeliestCodePage(readAs: (codePage: string) => string): string {
  const costs = LANGUAGES.map((language) => bitsOf(language, readAs(language.codePage)));
  return LANGUAGES[costs.indexOf(Math.min(...costs))]!.codePage;
}
