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

  it.each([
    [
      'Windows-1251',
      '2320cff0eeeae0f20a0acfe5f0e2fbe520f2f0e8e4f6e0f2fc20ece8edf3f220efeee5e7e4eae820e1e5f1efebe0f2edfb20e4ebff20e2f1e5f52e0a',
      '# Прокат\n\nПервые тридцать минут поездки бесплатны для всех.\n',
    ],
    [
      'Shift JIS',
      '232091dd8f6f0a0a8dc58f8982cc8e4f8f5c95aa82cd96b397bf82c582b781428ea9935d8ed482cd82c782cc897782c582e095d48b7082c582ab82dc82b781420a',
      '# 貸出\n\n最初の三十分は無料です。自転車はどの駅でも返却できます。\n',
    ],
    [
      'GBK',
      '2320d7e2b3b50a0ac6efd0d0b5c4c7b0c8fdcaaeb7d6d6d3cac7c3e2b7d1b5c4a3acbfc9d2d4d4dac8cebaced2bbb8f6b3b5d5bebbb9b3b5a1a30a',
      '# 租车\n\n骑行的前三十分钟是免费的，可以在任何一个车站还车。\n',
    ],
    [
      'EUC-KR',
      '2320b4ebbfa90a0ac3b3c0bd20bbefbdca20bad0c0ba20b9abb7e1c0ccb8e720beeeb4c020b4ebbfa9bcd2bfa1bcadb3aa20b9ddb3b3c7d220bcf620c0d6bdc0b4cfb4d92e0a',
      '# 대여\n\n처음 삼십 분은 무료이며 어느 대여소에서나 반납할 수 있습니다.\n',
    ],
    [
      'Windows-1252 with many accents',
      '2320c974e90a0a4c92e96ce87665206120e974e92072e9e96c7520e0206c92756e616e696d6974e9209620ab2064e96ae0206372e9e920bb2e0a',
      '# Été\n\nL’élève a été réélu à l’unanimité – « déjà créé ».\n',
    ],
  ])('recognises %s', (_, hex, text) => {
    expect(decode(Buffer.from(hex, 'hex'))).toBe(text);
  });

  it.each([
    ['Russian', 'c0f0e5ede4e020e2e5ebeef1e8efe5e4e0', 'Аренда велосипеда'],
    ['Russian in KOI8-R', 'efd0ccc1d4c120d0cfc5dac4cbc9', 'Оплата поездки'],
    ['Greek', 'c5edefe9eadfe1f3e720f0efe4e7ebdcf4eff5', 'Ενοικίαση ποδηλάτου'],
    ['Chinese', 'd6a7b8b6b6a9b5a5', '支付订单'],
    ['Chinese in Big5', 'ac64acdda661b9cf', '查看地圖'],
    ['Korean', 'c0dac0fcb0c520b4ebbfa9', '자전거 대여'],
    ['Japanese', '97768c8f92e88b60', '要件定義'],
    ['Polish', '5779706fbf79637a656e696520b36f647a692c20637aea9ce6206472756761', 'Wypożyczenie łodzi, część druga'],
    [
      'several Western languages',
      '48e96ce86e652c2053f872656e2c204772f6df652c2061f16f2c207069f9',
      'Hélène, Søren, Größe, año, più',
    ],
  ])('recognises a few words of %s in an English file', (_, hex, words) => {
    const file = Buffer.concat([Buffer.from('# Feature\n\n- **FR-001**: '), Buffer.from(hex, 'hex')]);
    expect(decode(file)).toBe(`# Feature\n\n- **FR-001**: ${words}`);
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

it('reads UTF-8 that has one stray byte as UTF-8, and that byte as Windows-1252', () => {
  expect(decode(Buffer.concat([Buffer.from('déjà été '), Buffer.from([0x92])]))).toBe('déjà été ’');
});

it.each(['½ of a ¼ hour', '2 m² and 3 m³', '¥500', 'x ÷ y', 'l´heure'])('a Western sign is no letter: %s', (text) => {
  expect(decode(Buffer.from(`The rule: ${text}.`, 'latin1'))).toBe(`The rule: ${text}.`);
});
