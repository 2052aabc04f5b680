import { describe, expect, test } from 'vitest';
import { cascade } from '../../src/rules/formats/cascade.js';
import { changeOf, introducedBy, type Texts } from '../support/change.js';
import { appending, replacing, type Files } from '../support/repo.js';
import { example, read } from './read.js';

const [PRD, SRS, SDS] = ['docs/PRD-001-theft.md', 'docs/SRS-001-theft.md', 'docs/SDS-001-theft.md'];
const theft = (edits: Files = {}) => example('ad-sdlc', edits) as Texts;

test('a priority is a cell or a field, and never a word of a schema', async () => {
  const { node } = await read(
    theft({
      [SRS]: replacing('FR-001\n', 'FR-001\n**Priority**: P2 (later)\n'),
      [SDS]: appending('\n```yaml\npriority: P0 | P1\n```\n'),
    }),
  );
  expect(['FR-001', 'SF-001', 'CMP-001'].map((id) => node(id).priority)).toEqual(['P0', 'P2', undefined]);
});

test('a feature depends on those that it names, and not on those that it blocks', async () => {
  const siren = '\n### SF-002: Siren\n\n#### Dependencies\n\n- **Depends on**: SF-001 (Alarm)\n- **Blocks**: SF-003\n';
  const { edges } = await read(theft({ [SRS]: appending(`${siren}\n### SF-003: Light\n`) }));
  expect(edges.filter((edge) => edge.includes('depends_on'))).toEqual(['SF-002 depends_on SF-001']);
});

test('a document is tied to its source, and takes its title from the front matter', async () => {
  const { edges, node } = await read(
    theft({
      [SDS]: replacing('design\n', 'design\n\n| Field | Value |\n| --- | --- |\n| **Source SRS** | SRS-001 |\n'),
      [SRS]: replacing('status:', 'title: Alarms\nstatus:'),
    }),
  );
  expect(edges).toContain('docs/SDS-001-theft relates_to docs/SRS-001-theft');
  expect(node('docs/SRS-001-theft').title).toBe('Alarms');
});

test('a new status in the table is no edit to the text', async () => {
  const { diff } = await changeOf(theft(), { [PRD]: replacing('Review', 'Approved') });
  expect(diff.changed).toMatchObject([{ isStatusOnly: true }]);
});

test('the copies that doc-sync-points.yaml lists are skipped, wherever they lie', async () => {
  const copy = 'site/docs/PRD-001-theft.md';
  const listing = appending(`documents:\n  PRD-001:\n    path: ${PRD}\n    mirror_path: ${copy}\n`);
  const { names } = await read(theft({ [copy]: theft()[PRD]!, 'doc-sync-points.yaml': listing }));
  expect(names('spec')).toHaveLength(3);
});

describe('ad-sdlc/cascade', () => {
  const edit = replacing('locked bike', 'parked bike');

  test('fires inside a package', async () => {
    const base = Object.fromEntries(Object.entries(theft()).map(([path, text]) => [`lock/${path}`, text]));
    expect(await introducedBy(cascade, base, { [`lock/${PRD}`]: edit })).toMatchObject([
      { message: '`PRD-001` changed, and `SRS-001` did not.' },
    ]);
  });

  test('is quiet for an approval, and when the other document is new', async () => {
    expect(await introducedBy(cascade, theft(), { [PRD]: replacing('Review', 'Approved') })).toEqual([]);
    expect(await introducedBy(cascade, theft({ [SRS]: null }), { [PRD]: edit, [SRS]: theft()[SRS]! })).toEqual([]);
  });
});
