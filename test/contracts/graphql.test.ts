import { describe, expect, it } from 'vitest';
import { compareFiles, verdicts } from './support.js';

const compare = (before: string, after: string) =>
  compareFiles('graphql', { 's.graphql': before }, { 's.graphql': after });

describe('GraphQL', () => {
  it.each([
    ['type Q { a: [Int] }', 'type Q { a: [Int!]! }', 'safe graphql-type-changed-safely'],
    ['type Q { a: Int! }', 'type Q { a: Int }', 'breaking graphql-field-type-changed'],
    ['input I { a: Int! }', 'input I { a: Int }', 'safe graphql-type-changed-safely'],
    ['input I { a: [Int] }', 'input I { a: [Int!] }', 'breaking graphql-input-type-changed'],
    ['input I { a: Int }', 'input I { a: Int, b: Int! = 1 }', 'safe graphql-added'],
    ['input I { a: Int }', 'input I { a: Int, b: Int! }', 'breaking graphql-input-required'],
    ['input I { a: Int! = 1 }', 'input I { a: Int! }', 'breaking graphql-input-required'],
    ['input I { a: Int }', 'input I @oneOf { a: Int }', 'breaking graphql-input-type-changed'],
    ['type Q { a(n: Int = 1): Int }', 'type Q { a(n: Int = 2): Int }', 'risky graphql-default-changed'],
    ['type Q { a(n: I = {x: 1, y: 2}): Int }', 'type Q { a(n: I = {y: 2, x: 1}): Int }', ''],
    ['enum E { A } type Q { e: E }', 'enum E { A B } type Q { e: E }', 'risky graphql-member-added'],
    ['enum E { A } type Q { a(e: E): Int }', 'enum E { A B } type Q { a(e: E): Int }', 'safe graphql-added'],
    ['union U = A | B', 'union U = A', 'breaking graphql-member-removed'],
    ['type A implements N { a: Int }', 'type A { a: Int }', 'breaking graphql-member-removed'],
    ['type A { a: Int }', 'interface A { a: Int }', 'breaking graphql-type-kind-changed'],
    ['directive @a on FIELD | QUERY', 'directive @a on FIELD', 'breaking graphql-directive-removed'],
    ['type Query { a: Int }', 'schema { query: Root } type Query { a: Int }', 'breaking graphql-root-changed'],
    ['type A @key(fields: "a") { a: Int }', 'type A @key(fields: "a") { a: Int @deprecated }', 'safe deprecated'],
  ])('judges %s against %s', async (before, after, expected) => {
    expect(verdicts(await compare(before, after)).join()).toBe(expected);
  });

  it('joins extensions across files, and puts a removed field on the line of its type', async () => {
    const after = { 'a.graphql': '"""\nRoot\n"""\ntype Query { a: Int }', 'b.graphql': 'extend type Query { b: Int }' };
    expect(
      await compareFiles('graphql', { 'a.graphql': 'type Query { a: Int, b: Int, c: Int }' }, after),
    ).toMatchObject([{ message: '`Query.c` was removed.', path: 'a.graphql', line: 4 }]);
  });

  it('names the line of a syntax error', async () => {
    await expect(compare('scalar A', 'type A {\n  a Int\n}')).rejects.toMatchObject({ path: 's.graphql', line: 2 });
  });
});
