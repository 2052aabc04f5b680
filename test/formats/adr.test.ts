import { expect, test } from 'vitest';
import { example, read } from './read.js';

const BODY = '\n## Context\n\nRain.\n\n## Decision\n\nRoofs.\n';

test('the example', async () => {
  const { nodes, edges } = await read(example('adr'));
  expect(nodes.map(({ label, title, status }) => `${label} ${title} ${status}`)).toEqual([
    'ADR-0001 Poll the docks superseded',
    'ADR-0002 Let docks push approved',
    'ADR-0003 Keep receipt templates in the repository proposed',
  ]);
  expect(nodes[0]!.aliases).toEqual(expect.arrayContaining(['ADR-1', 'ADR-001', 'ADR-0001']));
  expect(edges).toEqual(['docs/adr/0002-let-docks-push supersedes docs/adr/0001-poll-the-docks']);
});

test.each([
  ['# T\n\n## Status\n  \nACCEPTED\n', 'approved'],
  ['# T\n\n* Status: rejected\n', 'rejected'],
  ['# T\n\n## Status\n\n**Accepted** (15.03.2024)\n', 'approved'],
  ['# T\n\nStatus\n------\n\nPending\n', 'proposed'],
  ['# T\n\n| Status | Deprecated |\n|--|--|\n| Date | May |\n', 'deprecated'],
  ['# T\n\n## Status\n\nSuperceded by [9](0009-x.md)\n', 'superseded'],
  ['---\nstatus: superseded by ADR-0012\n---\n# T\n', 'superseded'],
  ['# T\n\n## Status\n\nAccepted\n\nSupersedes [1](0001-x.md)\n', 'approved'],
  ['# T\n\n## Status\n\nAccepted\n\nPartly superseded by [9](0009-x.md)\n', 'approved'],
  ['# T\n\n- Status: accepted\n- Superseded by: none\n', 'approved'],
  ['# T\n\n- Status: on hold\n', undefined],
  ['# T\n\n## Status\n\n- [ ] Proposed\n- [x] Accepted\n- [ ] Superseded\n- [ ] Superseded by ADR-9\n', 'approved'],
  ['# T\n\n## Status\n\nProposed → Accepted\n', 'approved'],
  ['# T\n\n## Status\n\n- 2024-01-05: Proposed\n- 2024-02-05: Accepted\n', 'approved'],
  ['# T\n\n## Status\n\nRejected 2024-02-05\n\nProposed 2024-01-05\n', 'rejected'],
  ['# T\n\n## Status\n\nAccepted ~~Superseded by ADR-9~~\n\nSuperseded by: not applicable\n', 'approved'],
  ['# T\n\n## Metadata\n\n- Status: Accepted\n', 'approved'],
  ['## ADR-7: T\n\n**Status**: Proposed\n', 'proposed'],
  ['# T\n\n**Date:** May · **Status:** Accepted · **Owner:** docks\n', 'approved'],
  ['# T\n\n**Date:** May. **Status:** rejected.\n', 'rejected'],
  ['# T\n\n## Estado\n\nAceptada el lunes.\n', 'approved'],
  ['# T\n\n## Статус\n\nПринято, в мае\n', 'approved'],
  ['# T\n\n## ステータス\n\n採用（五月）\n', 'approved'],
  ['# T\n\n- Status: Accepted; the roof colour is superseded by [9](0009-x.md)\n', 'approved'],
  ['# T\n\n## Status\n\nAccepted. The roof colour is\nsuperseded by ADR-9.\n', 'approved'],
  ['# T\n\n## Status\n\nAccepted, superseded in part by ADR-9\n', 'approved'],
  ['# T\n\n## Status\n\nSuperseded in part by ADR-9\n', undefined],
  ['# T\n\n- Status: accepted\n\nThe old hinge was\nreplaced by [a spring](0009-x.md).\n', 'approved'],
  ['# T\n\n## Status\n\nAccepted\n\nSuperseded by: TBD\n', 'approved'],
  ['# T\n\n## Status\n\nAccepted, and superseded by the awning plan\n', 'superseded'],
  ['# T\n\n## Status\n\nAccepted\n\nThis decision is superseded by\nADR-9.\n', 'superseded'],
  ['---\nstatus: accepted\nsuperseded_by: ADR-9\n---\n# T\n', 'superseded'],
  ['---\nstatus: accepted\nsuperseded_by: null\nsupersedes: []\n---\n# T\n', 'approved'],
  ['---\nstatus: {proposed | accepted | superseded by [x](y.md)}\n---\n# T\n', undefined],
  ['---\nnav_order: 3\n---\n# T\n\n```\nstatus: accepted\n```\n', undefined],
])('the status of %j', async (head, status) => {
  const { nodes } = await read({ 'doc/adr/0007-roofs.md': head + BODY });
  expect(nodes.map((node) => node.status)).toEqual([status]);
});

test.each([
  ['---\nsupersedes: [1]\n---\n# B\n', 'supersedes'],
  ['---\nsupersedes: 0001-a.md\n---\n# B\n', 'supersedes'],
  ['---\nsupersedes:\n  - 0001-a\n---\n# B\n', 'supersedes'],
  ['# B\n\n| Status | Accepted |\n|--|--|\n| Supersedes | [1. A](0001-a.md) |\n', 'supersedes'],
  ['# B\n\n**Status:** accepted. **Supersedes:** 001 for now\n', 'supersedes'],
  ['# B\n\n## Status\n\nAccepted. It partly supersedes ADR-1.\n', 'relates_to'],
  ['# B\n\n- **Supersedes:** — · **Related:** [A](0001-a.md)\n', undefined],
  ['# B\n\n- Supersedes: the wiki page. See also ADR-1.\n', undefined],
  ['# B\n\n- Replaces 1 hinge with a spring\n', undefined],
])('the link in %j', async (text, type) => {
  const { edges } = await read({ 'adr/0001-a.md': '# A\n', 'adr/0002-b.md': text });
  expect(edges).toEqual(type ? [`adr/0002-b ${type} adr/0001-a`] : []);
});

test('records and their neighbours', async () => {
  const records = [
    'adr-007-roofs.md',
    '0008-use-templates.md',
    '0009-no-extension',
    '20240315-dated.md',
    'unnumbered.md',
  ];
  const others = [
    'template.md',
    'adr-template.md',
    '0000-template.md',
    'index.md',
    'README.md',
    'toc.md',
    '0008-picture.png',
  ];
  const { nodes } = await read(
    Object.fromEntries([...records, ...others].map((name) => [`docs/decisions/${name}`, `# T\n${BODY}`])),
  );
  expect(nodes.map(({ path }) => path.split('/')[2]).sort()).toEqual(records.sort());
});

test('folders that are declared, in a package, or the root', async () => {
  const { names, edges } = await read({
    '.adr-dir': 'notes/why\n',
    'notes/why/0001-a.md': '# A\n',
    '.log4brains.yml':
      'project:\n  adrFolder: ./docs/adr\n  packages:\n    - { name: app, path: ./app, adrFolder: ./app/why }\n',
    'app/why/20240101-b.md': '# B\n',
    '0001-c.md': `# C\n${BODY}`,
    'guide/0001-install.md': '# Install\n\n## Context\n',
  });
  expect(names('adr').sort()).toEqual(['0001-c', 'app/why/20240101-b', 'notes/why/0001-a']);
  expect(edges).toEqual(['app/why/20240101-b belongs_to app']);
});

test('a bare number resolves in its folder, and a broken link is reported', async () => {
  const { edges, rules } = await read({
    'adr/0001-a.md': '# A\n\n- Status: superseded by ADR-2\n',
    'adr/0002-b.md': '# B\n\n- Amends [C](0003-c.md)\n',
  });
  expect([edges, rules]).toEqual([['adr/0002-b supersedes adr/0001-a'], ['adr/broken-link']]);
});

test.each(['status：accepted', 'date: 2024-01-01\nstatus：accepted', 'status: accepted\ndate：2024-01-01'])(
  'a full-width colon in the front matter keeps the status: %j',
  async (header) => {
    const { nodes } = await read({ 'adr/0001-a.md': `---\n${header}\n---\n# A\n` });
    expect(nodes.map(({ status }) => status)).toEqual(['approved']);
  },
);
