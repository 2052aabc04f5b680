import { describe, expect, test } from 'vitest';
import { approvedEdits } from '../../src/rules/approval-missing.js';
import { staleGates } from '../../src/rules/formats/stale-gates.js';
import { changeOf, introducedBy, type Texts } from '../support/change.js';
import { appending, replacing, type Files } from '../support/repo.js';
import { example, read } from './read.js';

const SPEC = '.spec-guard/specs/trip-export.md';
const REVIEW = '.spec-guard/reviews/trip-export.md';
const CONTRACT_LINK = '- [Export contract](../contracts/export.md)';
const guard = (edits: Files = {}) => example('spec-guard', edits) as Texts;
const checksOf = async (edit: (text: string) => string, more: Files = {}) =>
  (await read(guard({ [SPEC]: edit, ...more }))).rules.map((rule) => rule.split('/')[1]);
const isEdited = async (edits: Files, base = guard()) => approvedEdits((await changeOf(base, edits)).diff).length > 0;

describe('checks', () => {
  test.each([
    ['Planning Required: Yes\n\nConfirmed Plan:\n- \n', ['no-plan']],
    ['**Planning Required:** yes\n', ['no-plan']],
    ['Planning Required: Yes\n\nConfirmed Plan:\n- Stream the rows\n', []],
    ['Planning Required: Yes\n\n### Confirmed Plan\n\nStream the rows\n', []],
    ['<!-- Planning Required: Yes -->\n\nPlanning Required: No\n', []],
  ])('planning: %j', async (text, checks) => {
    expect(await checksOf(appending(`\n## Implementation Planning\n\n${text}`))).toEqual(checks);
  });

  test.each([
    ['[ ]', 'Our UI kit.', ['ui-design']],
    ['[x]', 'Our UI kit.', []],
    ['[ ]', 'A sketch is attached.', ['ui-library']],
  ])('UI work with the mockup box %s and "%s"', async (box, words, checks) => {
    const rest = `One-off application UI\n\n## UI Mockup AC Suggestion Tracking\n\n- ${box} A mockup was given\n\n## Look\n\n${words}\n`;
    expect(await checksOf(replacing('REST/service API', rest))).toEqual(checks);
  });

  test('the word "contract" in passing cites none', async () => {
    expect(await checksOf((text) => text.replace(CONTRACT_LINK, '').replace('Invoices', 'Contracts'))).toEqual([
      'no-contract',
    ]);
  });

  test('a section that holds only a sample is not empty, and a ticked note is no classification', async () => {
    expect(await checksOf(replacing('A rider picks a month and gets a file.', '```\nGET /trips\n```'))).toEqual([]);
    expect(await checksOf(appending('- [x] Agreed with the team\n'))).toEqual([]);
  });

  test('a review must list files, unless the work is a document', async () => {
    const noTests = { [REVIEW]: replacing('- `test/export.test.ts`', '') };
    expect(await checksOf((text) => text, noTests)).toEqual(['review-files']);
    expect(await checksOf(replacing('REST/service API', 'Operational/document deliverable'), noTests)).toEqual([]);
  });
});

test('a contract may be a quoted path from the root, in a package too', async () => {
  const files = guard({ [SPEC]: replacing(CONTRACT_LINK, '- Contract: `.spec-guard/contracts/export.md`') });
  const inPackage = Object.fromEntries(Object.entries(files).map(([path, text]) => [`app/${path}`, text]));
  expect((await read(inPackage)).edges).toEqual(['trip-export provides contracts/export']);
});

test('the names of tests below a file are no files', async () => {
  const listed = '`test/export.test.ts`\n  - `export: an empty month`\n  - `emptyMonth`\n- `Makefile`';
  const { node } = await read(guard({ [REVIEW]: replacing('`test/export.test.ts`', listed) }));
  expect(node('trip-export').codePaths).toEqual(['src/export.ts', 'test/export.test.ts', 'Makefile']);
});

test.each([
  ['# Spec: Monthly file\n\n## Other', 'Monthly file'],
  ['# Spec\n\n## Other', 'trip-export'],
])('with no Title section, %j is called %s', async (head, title) => {
  const { node } = await read(guard({ [SPEC]: replacing('# Spec\n\n## Title', head) }));
  expect(node('trip-export').title).toBe(title);
});

test.each(['Blocked', 'Deferred'])('%s is not approved', async (word) => {
  const { node } = await read(guard({ [SPEC]: replacing('Ready for Implementation', word) }));
  expect(node('trip-export')).toMatchObject({ status: 'proposed', statusText: word });
});

describe('an approved spec', () => {
  test("is not edited by the tool's own bookkeeping", async () => {
    const backlink = `${CONTRACT_LINK}\n\n- [implementation review](../reviews/trip-export.md)`;
    const finish = (text: string) =>
      text.replace('Ready for Implementation', 'Implemented').replace(CONTRACT_LINK, backlink);
    expect(await isEdited({ [SPEC]: finish })).toBe(false);
  });

  test('is edited by another classification, or by words beside its status or a link', async () => {
    const reclassify = (text: string) => text.replace('[x] REST', '[ ] REST').replace('[ ] Bugfix', '[x] Bugfix');
    const remark = `${CONTRACT_LINK}\n- [Review](../reviews/trip-export.md) lifts the limit`;
    expect(await isEdited({ [SPEC]: reclassify })).toBe(true);
    expect(await isEdited({ [SPEC]: replacing('Implementation\n', 'Implementation\n\nOnly in May.\n') })).toBe(true);
    expect(await isEdited({ [SPEC]: replacing(CONTRACT_LINK, remark) })).toBe(true);
  });
});

describe('spec-guard/stale-gates', () => {
  const RUN = '.spec-guard/runs/trip-export-run.json';
  const confirmed = guard({ [RUN]: '{ "gatesPassed": [1, 2] }' });
  const edit = { [SPEC]: replacing('one row', 'two rows') };

  test('fires when a spec changes and its confirmations do not', async () => {
    expect(await introducedBy(staleGates, confirmed, edit)).toMatchObject([{ path: SPEC }]);
  });

  test('is quiet with none, with new ones, and for a new status', async () => {
    const finished = { [SPEC]: replacing('Ready for Implementation', 'Implemented') };
    expect(await introducedBy(staleGates, guard(), edit)).toEqual([]);
    expect(await introducedBy(staleGates, confirmed, { ...edit, [RUN]: replacing('2', '2, 3') })).toEqual([]);
    expect(await introducedBy(staleGates, confirmed, finished)).toEqual([]);
  });
});

describe('a packet', () => {
  const PACKET = '.spec-guard/packets/bell.json';
  const contract = { id: 'ring', content_hash: 'aa' };
  const specs = [
    { id: 'api', contract, review_cycles: ['first'] },
    { id: 'app', dependencies: { spec_dependencies: [], contract_dependencies: [{ contract }] } },
  ];
  const packet = { artifact_type: 'work_packet', id: 'bell', intent: { goal: 'Be heard' }, specs };
  const base = {
    [PACKET]: JSON.stringify({ ...packet, lifecycle: { approval: {} } }),
    '.spec-guard/contracts/ring/aa.json': '{}',
  };

  test('provides and consumes contracts, which change with each new version', async () => {
    expect((await read(base)).edges).toEqual(['bell/api provides contracts/ring', 'bell/app consumes contracts/ring']);
    const { diff } = await changeOf(base, { '.spec-guard/contracts/ring/bb.json': '{}' });
    expect(diff.changed.map(({ after }) => after.id)).toEqual(['spec-guard:contracts/ring']);
  });

  test('is edited by a new goal, and not by a round of review', async () => {
    expect(await isEdited({ [PACKET]: replacing('Be heard', 'Be seen') }, base)).toBe(true);
    expect(await isEdited({ [PACKET]: replacing('"first"', '"first","second"') }, base)).toBe(false);
  });
});
