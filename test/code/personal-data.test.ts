import { expect, it } from 'vitest';
import { masker } from '../../src/code/sensitive/mask.js';
import { findPersonalData } from '../../src/code/sensitive/personal-data.js';

it.each([
  ['4929 1847 3650 2918', []],
  ['4929-1847-3650-2917', ['a card number']],
  ['4242424242424242', []],
  ['0.4929184736502917', []],
  ['DE89 3704 0044 0532 0130 00', ['an IBAN']],
  ['BE68 5390 0754 7034 EUR', ['an IBAN']],
  ['DE88370400440532013000', []],
  ['ssn: 219-09-9999', ['a US social security number']],
  ['000-12-3456', []],
  ['12345678Z', ['a Spanish identity number']],
  ['111.444.777-35', ['a Brazilian CPF']],
  ['111.444.777-36', []],
  ['rider.one@mailbox.io', ['an e-mail address']],
  ['this@Screen.title x@self.weight', []],
  ['rider@example.com rider@shop.test logo@2x.png git@host.io:o/r.git https://u:p@host.io/ pkg@1.2.3', []],
])('%s holds %j', (text, expected) => {
  expect(findPersonalData(text).map(({ what }) => what)).toEqual(expected);
});

it('masks a value that a message has cut short', () => {
  expect(masker(['abcdefghijklmnop'])('a abcdefghijklmnop b abcdefghij…')).toBe('a [hidden] b [hidden]');
});

it("leaves authors' addresses in a lock file alone, and nothing else", () => {
  expect(findPersonalData('rider.one@mailbox.io 219-09-9999', 'yarn.lock')).toMatchObject([{ value: '219-09-9999' }]);
});
