import { isAscii, isUtf8 } from 'node:buffer';
import { likeliestCodePage, WESTERN } from './code-pages.js';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

// What Windows-1252 puts at 0x80 to 0x9f. Node 20's TextDecoder reads that code page as Latin-1.
const WINDOWS_1252_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const SNIFFED_BYTES = 8000;
const UTF8_OR_STRAY_BYTE =
  /(?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}){1,500}|[\x80-\xff]/g;
const SCORED_BYTES = 1000;
const BEYOND_ASCII_AND_NEIGHBOURS = /[ -~]?[\x80-\xff](?:[ -~]{0,2}[\x80-\xff]){0,200}[ -~]?/g;

function utf16WithoutMark(bytes: Buffer): Encoding | undefined {
  const pairs = Math.min(bytes.length, SNIFFED_BYTES) >> 1;
  let zerosFirst = 0;
  let zerosSecond = 0;
  for (let pair = 0; pair < pairs; pair++) {
    if (bytes[pair * 2] === 0) zerosFirst++;
    if (bytes[pair * 2 + 1] === 0) zerosSecond++;
  }
  if (zerosSecond > pairs / 3 && zerosFirst <= pairs / 50) return 'utf-16le';
  return zerosFirst > pairs / 3 && zerosSecond <= pairs / 50 ? 'utf-16be' : undefined;
}

const hasZeroByte = (bytes: Buffer): boolean => bytes.lastIndexOf(0, SNIFFED_BYTES - 1) >= 0;

export function encodingOf(bytes: Buffer): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const utf16 = hasZeroByte(bytes) ? utf16WithoutMark(bytes) : undefined;
  if (utf16) return utf16;
  const hasUtf8Mark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return hasUtf8Mark || isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

export const isBinary = (bytes: Buffer): boolean => hasZeroByte(bytes) && !encodingOf(bytes).startsWith('utf-16');

/** A stray zero byte does not make a text an image or an archive, which are full of control characters. */
export function isMostlyText(bytes: Buffer): boolean {
  if (!isBinary(bytes)) return true;
  const sample = bytes.subarray(0, SNIFFED_BYTES).filter((byte) => byte !== 0);
  const controls = sample.filter((byte) => byte < 9 || (byte > 13 && byte < 27));
  return controls.length <= sample.length / 100;
}

/** The characters as saved, with their byte-order mark and line ends. */
export function decodeAsSaved(bytes: Buffer, encoding = encodingOf(bytes)): string {
  switch (encoding) {
    case 'utf-8':
      return bytes.toString('utf8');
    case 'utf-16le':
      return bytes.toString('utf16le');
    case 'utf-16be':
      return Buffer.from(bytes.subarray(0, bytes.length & ~1))
        .swap16()
        .toString('utf16le');
    case 'windows-1252':
      return bytes
        .toString('latin1')
        .replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252_EXTRAS[char.charCodeAt(0) - 0x80]!);
  }
}

function decodeLegacy(bytes: Buffer): string {
  const read = (part: Buffer, codePage: string): string =>
    codePage === WESTERN ? decodeAsSaved(part, WESTERN) : new TextDecoder(codePage).decode(part);
  const pieces = bytes.toString('latin1').match(BEYOND_ASCII_AND_NEIGHBOURS) ?? [];
  const sample = Buffer.from(pieces.join('\n').slice(0, SCORED_BYTES), 'latin1');
  return read(
    bytes,
    likeliestCodePage((codePage) => read(sample, codePage)),
  );
}

/** One stray byte, as from a paste, does not put the rest of a file in another code page. */
function decodeMostlyUtf8(bytes: Buffer): string | undefined {
  const beyondAscii = bytes.toString('utf8').replace(/[\0-\x7f]+/g, '');
  const valid = beyondAscii.replaceAll('\ufffd', '').length;
  if (valid < beyondAscii.length * 0.75) return undefined;
  return bytes.toString('latin1').replace(UTF8_OR_STRAY_BYTE, (found) => {
    return decodeAsSaved(Buffer.from(found, 'latin1'), found.length > 1 ? 'utf-8' : WESTERN);
  });
}

/** A file as people save it, read like a clean one: no byte-order mark, and `\n` for every line end. */
export function decode(bytes: Buffer): string {
  const ascii = isAscii(bytes) ? bytes.toString('latin1') : undefined;
  if (ascii !== undefined && !ascii.includes('\r') && !ascii.includes('\0')) return ascii;
  const encoding = encodingOf(bytes);
  const likelier = encoding === 'windows-1252' ? (decodeMostlyUtf8(bytes) ?? decodeLegacy(bytes)) : undefined;
  const saved = (likelier ?? decodeAsSaved(bytes, encoding)).replace(/^\ufeff+/, '');
  // Half of a pair would not survive the cache.
  const text = encoding.startsWith('utf-16') ? saved.replace(/\p{Surrogate}/gu, '\ufffd') : saved;
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** The way back from `decodeAsSaved`. */
export function encodeAs(text: string, encoding: Encoding): Buffer {
  if (encoding === 'utf-8') return Buffer.from(text);
  if (encoding === 'utf-16le') return Buffer.from(text, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16();
  const asLatin1 = text.replace(/[^\0-\xff]/g, (char) => String.fromCharCode(0x80 + WINDOWS_1252_EXTRAS.indexOf(char)));
  return Buffer.from(asLatin1, 'latin1');
}
