import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compareContract, PROTO_LEVELS, UnreadableContract } from '../../src/contracts/index.js';
import { parseProto } from '../../src/contracts/proto/parse.js';
import { memorySnapshot } from '../../src/git/snapshot.js';
import { compareFiles } from './support.js';

const file = (body: string) => ({ 'a.proto': /^(syntax|edition)/.test(body) ? body : `syntax = "proto3";\n${body}` });
const message = (body: string) => `message A { ${body} }`;
const legacy = (body: string) => `syntax = "proto2"; ${message(body)}`;
const edition = (body: string) => `edition = "2023"; ${message(body)}`;
const service = (rpc: string) => `message A {} service S { ${rpc} }`;

describe('Protobuf', () => {
  // The number says at how many of source, wire-json and wire the change breaks.
  it.each<[string, string, number]>([
    [message('int32 a = 1;'), message('int32 a = 1; string b = 2;'), 0],
    [message('int32 a = 1;'), message('reserved 1; reserved "a";'), 1],
    [message('int32 a = 1;'), message('reserved 1;'), 2],
    [message('int32 a = 1;'), message(''), 3],
    [message('int32 a = 1;'), message('uint32 a = 1;'), 1],
    [message('int32 a = 1;'), message('int64 a = 1;'), 2],
    [message('int32 a = 1;'), message('sint32 a = 1;'), 3],
    [message('string a = 1;'), message('bytes a = 1;'), 2],
    [message('bytes a = 1;'), message('string a = 1;'), 3],
    [message('int32 a = 1;'), message('optional int32 a = 1;'), 1],
    [message('int32 a = 1;'), message('repeated int32 a = 1;'), 3],
    [message('int32 a = 1;'), message('oneof o { int32 a = 1; }'), 3],
    [message('int32 a_b = 1;'), message('int32 a_b = 1 [json_name = "aB"];'), 0],
    [message('int32 a_b = 1;'), message('int32 a_b = 1 [json_name = "ab"];'), 2],
    [message('map<string, int32> a = 1;'), message('map<string, string> a = 1;'), 3],
    [message('A a = 1;'), message('.A a = 1;'), 0],
    [`message B {} ${message('B b = 1;')}`, `message B {} ${message('message B {} B b = 1;')}`, 2],
    [message('message B { int32 x = 1; } B b = 1;'), message('message C { string x = 1; } C b = 1;'), 3],
    [message('message B { B next = 1; } B b = 1;'), message('message C { C next = 1; bool y = 2; } C b = 1;'), 2],
    [message('google.protobuf.Timestamp a = 1;'), message('google.protobuf.StringValue a = 1;'), 3],
    [message('elsewhere.B a = 1;'), message('elsewhere.C a = 1;'), 3],
    [message('reserved 1 to 4;'), message('reserved 3 to max, 1, 2;'), 0],
    [message('reserved 1 to 4;'), message('reserved 1, 3 to 4;'), 3],
    [
      legacy('optional uint64 a = 1 [default = 18446744073709551615];'),
      legacy('optional uint64 a = 1 [default = 18446744073709551614];'),
      3,
    ],
    [
      legacy('optional bytes a = 1 [default = "é" "A"];'),
      legacy('optional bytes a = 1 [default = "\\303\\xa9\\u0041"];'),
      0,
    ],
    [legacy(''), legacy('required group G = 1 { optional int32 a = 2; }'), 3],
    [legacy('extensions 10 to 20;'), legacy('extensions 10 to 15;'), 1],
    [message('int32 a = 1;'), edition('int32 a = 1 [features.field_presence = IMPLICIT];'), 1],
    [edition('A a = 1;'), edition('A a = 1 [features = { message_encoding: DELIMITED }];'), 3],
    [edition('string a = 1;'), edition('string a = 1 [features.(pb.cpp).string_type = CORD];'), 1],
    [edition(''), edition('int32 a = 1 [features.field_presence = LEGACY_REQUIRED];'), 3],
    ['enum E { A = 0; }', 'enum E { option allow_alias = true; A = 0; B = 0; }', 0],
    ['enum E { A = 0; }', 'enum E { B = 0; }', 2],
    ['enum E { A = 0; B = -1; }', 'enum E { A = 0; }', 3],
    ['option go_package = "a";', 'option go_package = "b";', 1],
    ['package a;', 'package b;', 3],
    [service('rpc R(A) returns (A);'), service(''), 1],
    [service('rpc R(A) returns (A);'), service('rpc R(A) returns (stream A);'), 3],
    [
      service('rpc R(A) returns (A);'),
      service('rpc R(A) returns (A) { option (http) = { get: "/a" more: [{ b: -1 }, { c: X }] }; }'),
      0,
    ],
  ])('%s against %s', async (before, after, levels) => {
    const breaks = [];
    for (const level of PROTO_LEVELS) {
      breaks.push(
        (await compareFiles('proto', file(before), file(after), level)).some((change) => change.level === 'breaking'),
      );
    }
    expect(breaks).toEqual(PROTO_LEVELS.map((_, index) => index < levels));
  });

  it('follows an import from a folder above, and reports the break there', async () => {
    const version = (type: string) => ({
      paths: ['proto/loans/v1/loan.proto'],
      snapshot: memorySnapshot({
        'proto/loans/v1/loan.proto':
          'syntax = "proto3"; import "money/money.proto"; message Loan { money.Money fee = 1; }',
        'proto/money/money.proto': `syntax = "proto3";\npackage money;\n/* Cents.\n */ message Money {\n  ${type} cents = 1;\n}`,
      }),
    });
    expect(await compareContract({ kind: 'proto', before: version('int64'), after: version('double') })).toMatchObject([
      { level: 'breaking', path: 'proto/money/money.proto', line: 5 },
    ]);
  });

  it.each([
    ['message A {\n  int32 a = 1\n}', 3, 'expected `;`, found `}`'],
    ['message A {\n  int32 a = 1;\n  int32 b = 1;\n}', 3, 'used twice'],
    ['\n/* open', 2, 'never closed'],
    ['message A {'.repeat(100_000), 1, 'nests deeper'],
  ])('refuses a broken file with its line (%#)', (text, line, cause) => {
    expect(() => parseProto('a.proto', text)).toThrow(
      expect.objectContaining({ line, message: expect.stringContaining(cause) }),
    );
  });

  it('reads or clearly refuses any run of tokens', () => {
    const words =
      'message enum service rpc option oneof extend reserved map group to max A a 1 09 "s" { } [ ] < > ( ) = ; , . - :'.split(
        ' ',
      );
    const property = fc.property(fc.array(fc.constantFrom(...words), { maxLength: 20 }), (tokens) => {
      try {
        expect(parseProto('a.proto', `message M { ${tokens.join(' ')} }`).messages[0]?.name).toBe('M');
      } catch (error) {
        expect(error).toBeInstanceOf(UnreadableContract);
      }
    });
    fc.assert(property, { seed: 7, numRuns: 2000 });
  });
});
