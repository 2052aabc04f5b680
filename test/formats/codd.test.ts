import { expect, test } from 'vitest';
import { replacing } from '../support/repo.js';
import { findingsIn } from './read.js';

const conventions = {
  'docs/van-routes.md': replacing(
    '  source_files',
    "  conventions:\n    - targets: ['db_table:routes', 'ops:shifts']\n  source_files",
  ),
  'docs/shifts.md': '---\ncodd:\n  node_id: ops:shifts\n---\n\n# Shifts\n\nTwo a day.\n',
};

test("a change asks for a review of its dependants' convention targets, but for those that change with it", async () => {
  const reworded = { 'docs/requirements.md': replacing('an hour', 'a day') };
  const targetsFor = async (head) =>
    (await findingsIn('codd', head, conventions)).map(
      ({ rule, message }) => `${rule} ${message.split('review of ')[1]}`,
    );
  expect(await targetsFor(reworded)).toEqual(['codd/must-review `ops:shifts` and `db_table:routes`.']);
  expect(await targetsFor({ ...reworded, 'docs/shifts.md': replacing('Two', 'Three') })).toEqual([
    'codd/must-review `db_table:routes`.',
  ]);
});
