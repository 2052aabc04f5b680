import { expect, it } from 'vitest';
import { parseCodeOwners } from '../../src/config/codeowners.js';

const owners = parseCodeOwners(
  [
    '* @all # everyone',
    '*.go @go',
    'docs/* @writers',
    'build/ @tools',
    '/lib @root-lib',
    '/lib/free',
    '[Section] @x',
    '!a @x',
    'bad owner',
    'my\\ file @spaced',
  ].join('\n'),
);

it.each([
  ['a.txt', ['@all']],
  ['deep/er/a.go', ['@go']],
  ['docs/a.md', ['@writers']],
  ['docs/nested/a.md', ['@all']],
  ['x/build/y/z', ['@tools']],
  ['lib/a/b', ['@root-lib']],
  ['x/lib/a', ['@all']],
  ['lib/free/a', []],
  ['Docs/a.md', ['@all']],
  ['bad', ['@all']],
  ['my file', ['@spaced']],
])('%s belongs to %j', (path, expected) => {
  expect(owners(path)).toEqual(expected);
});

it('gives `/*` the files of the root alone', () => {
  const ownersOf = parseCodeOwners('* @all\n/* @root\n');
  expect([ownersOf('Makefile'), ownersOf('src/a.c')]).toEqual([['@root'], ['@all']]);
});
