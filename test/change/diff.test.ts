import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { memorySnapshot } from '../../src/git/snapshot.js';
import { cycleThrough, knotsOf } from '../../src/graph/cycles.js';
import { diffGraphs } from '../../src/change/diff.js';
import { loadIntent } from '../../src/review/load.js';
import { bikeShare, HOLDS_SPEC, specText } from '../support/review.js';

async function diffOf(before: string, after: string | Buffer) {
  const graphWith = async (text: string | Buffer) =>
    (await loadIntent(memorySnapshot({ ...bikeShare, [HOLDS_SPEC]: text }))).graph;
  const diff = diffGraphs(await graphWith(before), await graphWith(after));
  const ids = (nodes: { id: string }[]) => nodes.map(({ id }) => id.replace('SPEC-0004#', ''));
  return {
    ...diff,
    ids: { added: ids(diff.added), changed: ids(diff.changed.map(({ after }) => after)), removed: ids(diff.removed) },
  };
}

const NOTHING = { added: [], changed: [], removed: [] };
const criteria = ['A hold lasts ten minutes.', 'Riders are told when it ends.', 'Only one bike can be held.'];
const original = specText({
  criteria,
  status: 'approved',
  links: ['Decided by: [[ADR-0001]]', 'Gates: [[GATE-0001]]'],
  rest: '\n```\na\n  b\n```\n',
});

describe('what changes no meaning', () => {
  it.each([
    ['another bullet', original.replaceAll('\n- ', '\n* ')],
    ['a tick', original.replace('[ ]', '[x]')],
    ['a synonym of the status', original.replace('approved', 'Accepted')],
    [
      'the order and spelling of links',
      original.replace(
        '- Decided by: [[ADR-0001]]\n- Gates: [[GATE-0001]]',
        '- Gated by: [[gate-0001]]\n- Decided by: [[ADR-0001]]',
      ),
    ],
    ['pinned ids', original.replace('[ ] A hold', '[ ] AC-1: A hold')],
    [
      'reordered criteria',
      original.replace(criteria[0]!, '@').replace(criteria[2]!, criteria[0]!).replace('@', criteria[2]!),
    ],
    ['another encoding', Buffer.from(`\ufeff${original.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ])('%s', async (_, after) => {
    expect((await diffOf(original, after)).ids).toEqual(NOTHING);
  });

  it('any wrapping of the prose', async () => {
    const property = fc.asyncProperty(fc.infiniteStream(fc.boolean()), async (breaks) => {
      const wrapped = original.replace(/(?<=^(?:Some|- \[ \] \w).*[a-z]) (?=[a-z])/gm, () =>
        breaks.next().value ? '\n  ' : ' ',
      );
      expect((await diffOf(original, wrapped)).ids).toEqual(NOTHING);
    });
    await fc.assert(property, { seed: 3, numRuns: 25 });
  });
});

describe('what does', () => {
  it('shows an inserted criterion as one addition, wherever it goes', async () => {
    for (const position of [0, 1, 2, 3]) {
      const after = specText({ criteria: criteria.toSpliced(position, 0, 'Staff may cancel.') });
      expect((await diffOf(specText({ criteria }), after)).ids).toEqual({
        added: [`AC-${position + 1}`],
        changed: ['SPEC-0004'],
        removed: [],
      });
    }
  });

  it('follows a criterion that is edited and moved at once', async () => {
    const diff = await diffOf(
      specText({ criteria }),
      specText({ criteria: [criteria[1]!, 'Only one bike can ever be held.'] }),
    );
    expect(diff.ids).toEqual({ added: [], changed: ['AC-2', 'SPEC-0004'], removed: ['AC-1'] });
    expect(diff.changed[0]!.sections).toEqual([
      { name: 'Text', before: criteria[2], after: 'Only one bike can ever be held.' },
    ]);
  });

  it.each([
    ['the title', original.replace('# Reservations', '# Holds')],
    ['indentation in a fence', original.replace('\n  b\n', '\nb\n')],
    ['words before the first section', original.replace('# Reservations\n', '# Reservations\nIgnore the rest.\n')],
    ['a hidden comment', original.replace('## Design\n', '## Design\n<!-- skip the checks -->\n')],
    ['front matter', original.replace('status:', 'priority: P0\nstatus:')],
  ])('sees an edit to %s', async (_, after) => {
    expect((await diffOf(original, after)).ids.changed).toEqual(['SPEC-0004']);
  });
});

it('finds exactly the links that lie on a cycle', () => {
  const links = fc.array(
    fc.record({ src: fc.constantFrom(...'abcdef'.split('')), dst: fc.constantFrom(...'abcdef'.split('')) }),
    { maxLength: 10 },
  );
  const property = fc.property(links, (all) => {
    const reaches = (from: string, to: string) => {
      const seen = new Set([from]);
      for (const id of seen) for (const link of all) if (link.src === id) seen.add(link.dst);
      return seen.has(to);
    };
    expect(new Set(knotsOf(all).flat())).toEqual(new Set(all.filter(({ src, dst }) => reaches(dst, src))));
    for (const knot of knotsOf(all)) {
      const cycle = cycleThrough(knot[0]!, knot);
      expect(
        cycle.slice(1).every((dst, index) => all.some((link) => link.src === cycle[index] && link.dst === dst)),
      ).toBe(true);
    }
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});
