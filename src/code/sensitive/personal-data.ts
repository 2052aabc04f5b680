// Each pattern is checked by its own checksum or issuing rules, so that an order number is not taken for a card.
import { once } from '../../model/collections.js';
import { isLockFile } from '../file-roles.js';
import { isSourceFile } from '../languages.js';
import { tokenize } from '../tokens.js';
import type { SensitiveMatch } from './match.js';

const digitsOf = (value: string): string => value.replace(/\D/g, '');

function passesLuhn(digits: string): boolean {
  const weighted = digits
    .split('')
    .reverse()
    .map((digit, index) => Number(digit) * (index % 2 ? 2 : 1));
  return weighted.reduce((sum, value) => sum + (value > 9 ? value - 9 : value), 0) % 10 === 0;
}

const CARD_ISSUERS =
  /^(?:4\d{15}|5[1-5]\d{14}|2(?:22[1-9]|2[3-9]\d|[3-6]\d\d|7[01]\d|720)\d{12}|3[47]\d{13}|3[068]\d{12}|6(?:011|5\d\d|2\d\d)\d{12}|35\d{14})$/;
// The numbers that payment providers publish for tests belong to nobody.
const TEST_CARDS =
  /^(?:(?:42){8}|41{15}|40{5}\d{10}|4012888888881881|5{12}4444|(?:510){5}0|378282246310005|371449635398431|60111{11}7)$/;

function isCard(value: string): boolean {
  const digits = digitsOf(value);
  return CARD_ISSUERS.test(digits) && passesLuhn(digits) && !TEST_CARDS.test(digits);
}

function isIban(value: string): boolean {
  const compact = value.replaceAll(' ', '');
  const rearranged = compact.slice(4) + compact.slice(0, 4);
  return (
    compact.length >= 15 &&
    BigInt(rearranged.replace(/[A-Z]/g, (letter) => String(Number.parseInt(letter, 36)))) % 97n === 1n
  );
}

const isSocialSecurityNumber = (value: string): boolean => !/^(?:000|666|9)|-00-|-0000$|^123-45-6789$/.test(value);
const isSpanishId = (value: string): boolean =>
  'TRWAGMYFPDXBNJZSQVHLCKE'[Number(digitsOf(value)) % 23] === value.at(-1);

function isBrazilianCpf(value: string): boolean {
  const digits = digitsOf(value).split('').map(Number);
  const checkDigit = (count: number): number =>
    ((digits.slice(0, count).reduce((sum, digit, index) => sum + digit * (count + 1 - index), 0) * 10) % 11) % 10;
  return new Set(digits).size > 1 && checkDigit(9) === digits[9] && checkDigit(10) === digits[10];
}

const RESERVED_DOMAIN =
  /[@.](?:example\.(?:com|org|net)|example|test|invalid|localhost|local|internal|noreply\.github\.com)$/i;
const ROLE_ADDRESS =
  /^(?:git|no-?reply|support|info|hello|help|admin|security|sales|contact|team|billing|postmaster)@/i;
// `logo@2x.png` is a file.
const FILE_NAME = /\.(?:png|jpe?g|gif|svg|webp|avif|[cm]?[jt]sx?|css|json|html|ya?ml|service)$/i;

// Kotlin's labels, and Python's matrix product.
const CODE = /^(?:this|super|return|break|continue)@|@self\./;
const isPersonalAddress = (value: string): boolean =>
  ![RESERVED_DOMAIN, ROLE_ADDRESS, FILE_NAME, CODE].some((pattern) => pattern.test(value));

const ADDRESS = 'an e-mail address';
// These name authors and owners, who have published their addresses.
const CREDITS = /(?:^|\/)(?:AUTHORS|CONTRIBUTORS|CODEOWNERS|\.mailmap)(?:\.md|\.txt)?$/;

const KINDS: { what: string; pattern: RegExp; isValid: (value: string) => boolean }[] = [
  {
    what: 'a card number',
    pattern: /(?<![\w.-])(?:\d{14,16}|\d{4}([ -])(?:\d{4}\1\d{4}\1\d{4}|\d{6}\1\d{4,5}))(?![\w-]|\.\d)/g,
    isValid: isCard,
  },
  {
    what: 'an IBAN',
    pattern: /\b[A-Z]{2}\d\d(?:[A-Z\d]{11,30}|(?: [A-Z\d]{4}){2,7}(?: [A-Z\d]{1,3})?)\b/g,
    // The last group may be the next word, such as a currency.
    isValid: (value) => isIban(value) || isIban(value.replace(/ [A-Z]+$/, '')),
  },
  {
    what: 'a US social security number',
    pattern: /(?<![\w-])\d{3}-\d\d-\d{4}(?![\w-])/g,
    isValid: isSocialSecurityNumber,
  },
  {
    what: 'a UK national insurance number',
    pattern: /\b[A-CEGHJ-PR-TW-Z][A-CEGHJ-NPR-TW-Z]( ?)\d\d\1\d\d\1\d\d\1[A-D]\b/g,
    isValid: (value) => !/^(?:BG|GB|KN|NK|NT|TN|ZZ)/.test(value),
  },
  { what: 'a Spanish identity number', pattern: /(?<![\w.-])\d{8}-?[A-Z](?![\w-])/g, isValid: isSpanishId },
  { what: 'a Brazilian CPF', pattern: /\b\d{3}\.\d{3}\.\d{3}-\d\d\b/g, isValid: isBrazilianCpf },
  {
    what: ADDRESS,
    // Not the user and host of a URL.
    pattern: /(?<![\w.+%/-]|\/\/[^\s/@]{1,80}:)[\w.+-]{1,64}@(?:[a-z\d-]{1,63}\.){1,6}[a-z]{2,24}(?![\w(-]|\.\w|:\w)/gi,
    isValid: isPersonalAddress,
  },
];

/** In code, `86400000L` is a number with a suffix. Elsewhere only a round one is taken for that. */
function numberTest(text: string, path: string): (value: string) => boolean {
  const codePath = path.replace(/\.gradle$/, '.groovy');
  const numbers = once(() => {
    const tokens = isSourceFile(codePath) ? tokenize(text, codePath) : [];
    return new Set(tokens.filter(({ kind }) => kind === 'number').map((token) => token.text));
  });
  return (value) => /^\d+[A-Z]$/.test(value) && (/0000[LFDM]$/.test(value) || numbers().has(value));
}

export function findPersonalData(text: string, path = ''): SensitiveMatch[] {
  const listsAuthors = CREDITS.test(path) || isLockFile(path);
  const isNumber = numberTest(text, path);
  return KINDS.filter(({ what }) => what !== ADDRESS || !listsAuthors).flatMap(({ what, pattern, isValid }) =>
    [...text.matchAll(pattern)]
      .filter(([value]) => isValid(value) && !isNumber(value))
      .map((match) => ({ what, offset: match.index, value: match[0] })),
  );
}
