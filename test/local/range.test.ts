import { expect, it } from 'vitest';
import { Repository } from '../../src/git/repository.js';
import { parseRange } from '../../src/local/range.js';
import { TestRepo } from '../support/repo.js';

it('fills in the sides that a range leaves out', async () => {
  const repository = await Repository.open(new TestRepo({ 'a.txt': 'a' }).dir);
  const ranges = await Promise.all(['a..b', 'a...b', 'a', 'a..', '..b'].map((range) => parseRange(repository, range)));
  expect(ranges).toEqual([
    { base: 'a', head: 'b' },
    { base: 'a', head: 'b' },
    { base: 'a' },
    { base: 'a', head: 'HEAD' },
    { base: expect.stringMatching(/main$/), head: 'b' },
  ]);
});
