import { describe, expect, it } from 'vitest';
import { lint } from '../../src/review/run-rules.js';
import { codeWithoutSpec } from '../../src/rules/code-without-spec.js';
import { danglingTrace } from '../../src/rules/dangling-trace.js';
import { leftoverMarker } from '../../src/rules/leftover-marker.js';
import { protectedCode } from '../../src/rules/protected-code.js';
import { staleTrace } from '../../src/rules/stale-trace.js';
import { taskWithoutChange } from '../../src/rules/task-without-change.js';
import { intentOf, introducedBy } from '../support/change.js';
import { parking, TICKET_CODE, TICKETS_SPEC, TICKETS_TASKS } from '../support/parking.js';
import { appending, fixture, replacing } from '../support/repo.js';
import { bikeShare, RIDES_SPEC } from '../support/review.js';

describe('dangling-trace', () => {
  const adding = (comment: string, base = parking) =>
    introducedBy(danglingTrace, base, { 'lib/a.ts': `// ${comment}\nlet a;\n` });

  it.each([
    '@implements FR-009',
    'Refs: FR-009',
    '@implements(FR-009)',
    '@implements {FR-009}',
    '@implements FR-002/FR-009',
    '@implements 002-barrier#FR-002',
    '@implements spec-kit:009-x#FR-001',
  ])('reports %s', async (comment) => {
    expect(await adding(comment)).toMatchObject([
      { path: 'lib/a.ts', line: 1, message: expect.stringContaining('not exist') },
    ]);
  });

  it.each([
    '@implements FR-002',
    'Refs: JIRA-12, #4',
    '@implements RFC-7231',
    '@implements Iterable',
    'Implements FR-009',
    '@implements 002-barrier FR-001',
    '@implements 001-tickets#FR-001..FR-002',
    '@implements 001-tickets:FR-001',
  ])('passes %s', async (comment) => expect(await adding(comment)).toEqual([]));

  it('takes a file name or a section for its spec', async () => {
    expect(await adding('@implements SPEC-0001-rides, SPEC-0001#design', bikeShare)).toEqual([]);
    expect(await adding('@implements SPEC-0001#nowhere', bikeShare)).toHaveLength(1);
  });

  it('says that an id is ambiguous, without a warning', async () => {
    expect(await adding('@implements FR-001')).toMatchObject([
      { atMost: 'info', message: expect.stringContaining('ambiguous') },
    ]);
  });

  it('cannot know what a hub that it has not read holds', async () => {
    expect(await adding('@implements SPEC-0900', bikeShare)).toHaveLength(1);
    expect(await adding('@implements SPEC-0900', { ...bikeShare, '.intent/config.yaml': 'hub: acme/specs\n' })).toEqual(
      [],
    );
  });

  it('finds the untouched tag of a requirement that is removed or revised', async () => {
    const removal = { [TICKETS_SPEC]: replacing('- **FR-002**: A lost ticket MUST be replaced at the desk.\n', '') };
    expect(await introducedBy(danglingTrace, { ...parking, 'a.py': '# @implements FR-002\n' }, removal)).toMatchObject([
      { path: 'a.py' },
    ]);
    const lights = { ...fixture('formats/openfasttrace'), 'a.c': '// [impl->req~night-lights~2]\n' };
    const revision = { 'doc/requirements.md': replacing('lights~2', 'lights~3') };
    expect(await introducedBy(danglingTrace, lights, revision)).toMatchObject([{ path: 'a.c' }]);
  });

  it('leaves an old fault that moves to lint', async () => {
    const base = { ...parking, 'a.py': '# @implements FR-009\n' };
    expect(await introducedBy(danglingTrace, base, { 'a.py': null, 'b.py': 'x = 1\n# @implements FR-009\n' })).toEqual(
      [],
    );
    expect(await lint(await intentOf(base))).toContainEqual(
      expect.objectContaining({ rule: 'dangling-trace', path: 'a.py' }),
    );
  });
});

describe('stale-trace', () => {
  const reworded = { [TICKETS_SPEC]: replacing('after 12 hours', 'at midnight') };
  const otherCode = { 'src/sign.py': appending('y = 2\n') };

  it.each([
    ['other code changes', { ...reworded, ...otherCode }, 1],
    ['its code gets only a comment', { ...reworded, ...otherCode, [TICKET_CODE]: appending('# Fine.\n') }, 1],
    ['its code changes', { ...reworded, [TICKET_CODE]: replacing('12', 'None') }, 0],
    ['no code changes', { ...reworded, '.gitignore': 'dist\n' }, 0],
    ['only its spelling changes', { [TICKETS_SPEC]: replacing('MUST expire', 'must expire'), ...otherCode }, 0],
    ['it has no tagged code', { [TICKETS_SPEC]: replacing('at the desk', 'by post'), ...otherCode }, 0],
  ])('when a requirement is edited and %s', async (_, head, count) => {
    expect(await introducedBy(staleTrace, parking, head)).toHaveLength(count);
  });
});

describe('task-without-change', () => {
  it.each([
    ['Add src/lost.py', 1],
    ['Add src/lost.py and src/sign.py', 0],
    ['Edit sign.py', 0],
    ['Edit car-park/src/Sign.py', 0],
    ['Delete src/old.py', 0],
    ['Fill in config/.env.local', 0],
    ['Ask the council', 0],
    ['Implement DELETE /tickets in src/api.py', 1],
    ['Add db/<date>_tickets.sql', 0],
    ['Draw it with chart.js', 0],
    ['Draw it in chart.js', 1],
  ])('for "%s"', async (words, count) => {
    const base = { ...parking, [TICKETS_TASKS]: `- [ ] T001 ${words}\n` };
    expect(await introducedBy(taskWithoutChange, base, { [TICKETS_TASKS]: replacing('[ ]', '[x]') })).toHaveLength(
      count,
    );
  });
});

describe('protected-code', () => {
  const marker = '# LEAVE_ALONE: audited\n';
  const text = `${marker}def pay(due):\n    if due:\n        charge()\n        log()\n\n\ndef other():\n    pass\n`;

  it.each([
    ['an edit', { 'a.py': replacing('charge', 'refund') }, 1],
    ['a change of indentation', { 'a.py': replacing('        log', '    log') }, 1],
    ['an edit that takes the marker away', { 'a.py': text.replace(marker, '').replace('due:', 'not due:') }, 1],
    ['a removal', { 'a.py': null }, 1],
    ['an edit to the next declaration', { 'a.py': replacing('pass', 'return 1') }, 0],
    ['a comment and narrower indents', { 'a.py': text.replaceAll('    ', '  ').replace('log()', 'log()  # Why.') }, 0],
    ['a move', { 'a.py': null, 'b.py': text }, 0],
    ['taking only the marker away', { 'a.py': text.replace(marker, '') }, 0],
  ])('on %s', async (_, head, count) => {
    expect(await introducedBy(protectedCode, { 'a.py': text }, head)).toHaveLength(count);
  });
});

describe('leftover-marker', () => {
  it.each([
    ['// TODO(green-phase): a\n// TODO(green-phase): b\n', 1],
    ['/* REFACTOR(blue-phase): a */\n', 1],
    ['// EXTEND(coupons): a\n// TODO(later): b\n', 0],
    ['let a = "// TODO(green-phase): a";\n', 0],
  ])('for %j', async (text, count) => {
    const base = { 'a.rs': '// TODO(green-phase): old\n' };
    expect(await introducedBy(leftoverMarker, base, { 'a.rs': `${text}\n${base['a.rs']}` })).toHaveLength(count);
  });
});

describe('code that a tag puts under a spec', () => {
  const base = {
    ...parking,
    'lib/desk.py': '# @implements FR-002\nx = 1\n',
    '.intent/config.yaml': 'rules: { code-without-spec: warn }\n',
  };

  it.each([
    ['', 1],
    ['For 001-tickets.', 0],
    ['For FR-002.', 0],
  ])('needs it cited, even when the tag is taken away: %j', async (body, count) => {
    expect(await introducedBy(codeWithoutSpec, base, { 'lib/desk.py': 'x = 2\n' }, body)).toHaveLength(count);
  });
});

it('finds the tags of a requirement among the files of a large tree', async () => {
  const filler = Object.fromEntries(Array.from({ length: 2001 }, (_, index) => [`web/${index}.ts`, '']));
  const base = { ...bikeShare, ...filler, 'services/rentals/limit.ts': '// @implements SPEC-0001#AC-2\nlet a;\n' };
  const reworded = { [RIDES_SPEC]: replacing('at a time', 'in a day'), 'web/1.ts': 'let b;\n' };
  expect(await introducedBy(staleTrace, base, reworded)).toMatchObject([{ node: 'SPEC-0001#AC-2' }]);
  const removed = { [RIDES_SPEC]: replacing('- [ ] A rider can have at most 2 bikes at a time.\n', '') };
  expect(await introducedBy(danglingTrace, base, removed)).toMatchObject([{ path: 'services/rentals/limit.ts' }]);
});

it.each(['Try it on `input.md`', 'Edit `com.shop.Till.java`'])(
  'task-without-change misses no file in: %s',
  async (task) => {
    const tasks = 'openspec/changes/till/tasks.md';
    const base = {
      [tasks]: `- [ ] 1.1 ${task}\n- [ ] 1.2 Add \`src/Gone.java\`\n`,
      'src/com/shop/Till.java': 'class Till {}\n',
    };
    const found = await introducedBy(taskWithoutChange, base, { [tasks]: (text) => text.replaceAll('[ ]', '[x]') });
    expect(found).toMatchObject([{ line: 2 }]);
  },
);
