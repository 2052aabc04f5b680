import { describe, expect, it } from 'vitest';
import type { Report } from '../../src/model/report.js';
import { replacing } from '../support/repo.js';
import { reviewOf } from '../support/review.js';

const api = (schema: string) =>
  `openapi: 3.0.3\npaths:\n  /rides:\n    get:\n      responses:\n        200:\n          content:\n            application/json:\n              schema: ${schema}\n`;
const plain = api('{ type: string }');
const retype = replacing('string', 'boolean');
const flagged = ({ diff }: Report) => diff.risk_flags.map(({ kind, node }) => `${kind} ${node}`);

describe('contracts with no gate', () => {
  it.each([
    ['docs/http.yml', plain],
    ['rpc/ride.proto', 'syntax = "proto3"; message Ride { string bike = 1; }'],
    ['schema.graphql', 'type Query { bike: string }'],
    ['events/ride.json', '{ "$schema": "http://json-schema.org/draft-07/schema#", "type": "string" }'],
  ])('flags a break in %s, and does not block', async (path, content) => {
    const report = await reviewOf({ base: { [path]: content }, head: { [path]: retype } });
    expect([report.verdict, ...flagged(report)]).toEqual(['pass', `breaking-interface-change ${path}`]);
  });

  it('finds the unchanged contract that refers to a changed file', async () => {
    const base = {
      'services/rides/openapi.yaml': api('{ $ref: ../../models/ride.yaml }'),
      'models/ride.yaml': 'type: string\n',
    };
    const report = await reviewOf({ base, head: { 'models/ride.yaml': retype } });
    expect(report.contracts).toMatchObject([
      { path: 'services/rides/openapi.yaml', changes: [{ path: 'models/ride.yaml', level: 'breaking' }] },
    ]);
  });

  it('puts a Spec Kit contract under its interface', async () => {
    const path = 'specs/001-rides/contracts/rides.yaml';
    const base = {
      'specs/001-rides/spec.md': '# Feature Specification: Rides\n',
      '.specify/memory/constitution.md': '# Rules\n',
      [path]: plain,
    };
    const report = await reviewOf({ base, head: { [path]: retype } });
    expect(report.contracts).toMatchObject([{ node: expect.stringContaining('spec-kit:001-rides'), path }]);
  });

  it('flags a deleted contract', async () => {
    const report = await reviewOf({
      base: { 'a/api.yaml': plain, 'README.md': 'Rides' },
      head: { 'a/api.yaml': null },
    });
    expect(flagged(report)).toEqual(['breaking-interface-change a/api.yaml']);
  });

  it.each([
    [
      'moves',
      { 'a/api.yaml': plain, 'a/b.yaml': api('{}') },
      { 'a/api.yaml': null, 'a/b.yaml': null, 'c/one.yaml': plain, 'c/two.yaml': api('{}') },
    ],
    ['a new contract', { 'README.md': 'Rides' }, { 'api.yaml': plain }],
    ['test data', { 'test/api.yaml': plain }, { 'test/api.yaml': retype }],
    ['other YAML', { 'compose.yaml': 'type: string\n' }, { 'compose.yaml': retype }],
  ])('says nothing of %s', async (_, base, head) => {
    expect((await reviewOf({ base, head })).contracts).toEqual([]);
  });
});
