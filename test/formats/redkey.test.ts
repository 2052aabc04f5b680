import { expect, test } from 'vitest';
import { appending, replacing } from '../support/repo.js';
import { findingsIn } from './read.js';

const base = { 'db/schema.sql': 'create table legacy (id int);\n' };

test('SQL that leaves the blueprint behind', async () => {
  const sql = 'CREATE TABLE public."Vans" (id int);\nALTER TABLE bikes ADD COLUMN colour text,\n  DROP dock;\n';
  const findings = await findingsIn('redkey', { 'db/schema.sql': appending(sql) }, base);
  expect(findings.map(({ line, message }) => `${line} ${message}`).sort()).toEqual([
    '2 This adds the table `vans`, which the blueprint does not list.',
    '3 This adds the column `bikes.colour`, which the blueprint does not list.',
    '3 This removes the column `bikes.dock`, which the blueprint still lists.',
  ]);
});

test('SQL that builds the blueprint, rebuilds a table or undoes a migration', async () => {
  const head = {
    'db/1.up.sql':
      'create table docks (id uuid);\nalter table bikes add colour text;\n-- migrate:down\ndrop table docks;\n',
    'db/1.down.sql': 'drop table bikes;\n',
    'db/2.sql': 'create table copy (dock uuid); drop table bikes; alter table copy rename to bikes;\n',
    'docs/specs/BLUEPRINT.json': replacing(
      '{ "name": "dock"',
      '{ "name": "colour", "description": "Paint." }, { "name": "dock"',
    ),
  };
  expect(await findingsIn('redkey', head, base)).toEqual([]);
});
