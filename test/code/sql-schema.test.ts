import fc from 'fast-check';
import { expect, test } from 'vitest';
import { schemaSteps } from '../../src/code/sql-schema.js';

const stepsIn = (sql: string) =>
  schemaSteps(sql).map(({ table, column, exists }) => `${exists ? '+' : '-'}${table}${column ? `.${column}` : ''}`);

test.each([
  ['CREATE TABLE IF NOT EXISTS `vans`(id int)', ['+vans']],
  ['drop table if exists [dbo].[vans];', ['-vans']],
  ['alter table only vans rename column plate to number;', ['-vans.plate', '+vans.number']],
  ['alter table vans rename to trucks;', ['-vans', '+trucks']],
  ['alter table vans add constraint one unique (a), add if not exists b numeric(4, 2);', ['+vans.b']],
  ['alter table vans alter column a drop default, enable row level security;', []],
  ['create temporary table a (b int); create table audit.log (b int); create table b partition of c default;', []],
  ["-- drop table a;\n/* drop table b; */ select '; drop table c';\ndo $x$ begin; drop table d; end $x$;", []],
])('%s', (sql, steps) => {
  expect(stepsIn(sql)).toEqual(steps);
});

test('comments and white space between the words change nothing', () => {
  const words = 'alter table vans add column plate text ; drop table carts ;'.split(' ');
  const gap = fc.constantFrom(' ', '\n', '\t ', " -- it's; so\n", ' /* drop table a; */ ');
  fc.assert(
    fc.property(fc.array(gap, { minLength: words.length, maxLength: words.length }), (gaps) => {
      expect(stepsIn(words.map((word, index) => gaps[index] + word).join(''))).toEqual(['+vans.plate', '-carts']);
    }),
    { seed: 1 },
  );
});
