import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decode, isBinary } from '../../src/git/decode.js';

const TEXT = '# Vélo — 5 €\n\nSecond line\n';

describe('decode', () => {
  it.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
    ['UTF-16 with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
    ['UTF-16 with no mark', Buffer.from(TEXT, 'utf16le')],
    ['Windows-1252', Buffer.from('# V\xe9lo \x97 5 \x80\n\nSecond line\n', 'latin1')],
    ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ])('reads %s like a clean file', (_, bytes) => {
    expect(decode(bytes)).toBe(TEXT);
    expect(isBinary(bytes)).toBe(false);
  });

  it('tells an image from text', () => {
    expect(isBinary(Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13, 0, 0, 1, 2]))).toBe(true);
  });

  it('never throws, and never leaves a carriage return', () => {
    fc.assert(
      fc.property(fc.uint8Array(), (bytes) => !decode(Buffer.from(bytes)).includes('\r')),
      { seed: 1 },
    );
  });
});
