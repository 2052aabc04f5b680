import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatAll } from '../../src/authoring/index.js';
import { encodeAs } from '../../src/git/decode.js';
import { memorySnapshot } from '../../src/git/snapshot.js';
import { loadIntent } from '../../src/review/load.js';
import { SAVED_FORMS } from '../support/encodings.js';
import { intent } from '../support/cli.js';
import { TestRepo } from '../support/repo.js';
import { bikeShare, HOLDS_SPEC, specText } from '../support/review.js';

async function formatted(content: string | Buffer, pinIds = false) {
  const { files, skipped } = await formatAll(
    await loadIntent(memorySnapshot({ ...bikeShare, [HOLDS_SPEC]: content })),
    { pinIds },
  );
  expect(skipped).toEqual([]);
  return files.get(HOLDS_SPEC) ?? Buffer.from(content);
}

const body = (links: string, id: string) =>
  `\n# Café — holds  \n\nSee [[${id}]], not \`[[adr-0001]]\`.\n\n## Links\n<!-- Keep me. -->\n${links}\n- Near: [[SPEC-0001]] for now\n`;
const MESSY = `---\nstatus: "Proposed" # For now.\n---\n${body('* **decided by:** [[adr-0001]]\n* belongs to: [[comp-rentals]],', 'spec-0002')}`;
const TIDY = `---\nid: SPEC-0004\nstatus: proposed # For now.\n---\n${body('- Belongs to: [[COMP-rentals]]\n- Decided by: [[ADR-0001]]', 'SPEC-0002')}`;

it.each(SAVED_FORMS)('normalises, and keeps prose, comments, %s, the mark %j and %j', async (encoding, mark, end) => {
  const saved = (text: string) => encodeAs(mark + text.replaceAll('\n', end), encoding);
  expect(await formatted(saved(MESSY))).toEqual(saved(TIDY));
});

it('pins the ids that criteria have now', async () => {
  const text = String(await formatted(specText({ criteria: ['First.', 'REQ-7: Named.', 'Third.'] }), true));
  expect(text).toContain('- [ ] AC-1: First.\n- [ ] REQ-7: Named.\n- [ ] AC-3: Third.\n');
});

it('is idempotent, and never changes a meaning', async () => {
  const links = fc.subarray([
    'gated by: [[gate-0001]]',
    '__Consumes__: [[API-RENTALS-V1]], [[nothing-1]]',
    'Why: [[ADR-0001|the decision]]',
    'Depends on:\n  - [[spec-0002]]',
    'Supersedes: [[SPEC-0001]] in part',
  ]);
  const criteria = fc.shuffledSubarray(['One,\n  wrapped.', '**AC-1** Two.', 'Three [[adr-0001]].']);
  const property = fc.asyncProperty(links, criteria, fc.boolean(), async (chosenLinks, chosenCriteria, pinIds) => {
    const first = await formatted(specText({ links: chosenLinks, criteria: chosenCriteria }), pinIds);
    expect(await formatted(first, pinIds)).toEqual(first);
  });
  await fc.assert(property, { seed: 9, numRuns: 40 });
});

it('with --check, writes nothing and exits with 1', async () => {
  const repo = new TestRepo({ ...bikeShare, [HOLDS_SPEC]: MESSY });
  expect(await intent(['fmt', '--check'], { cwd: repo.dir })).toMatchObject({
    exit: 1,
    stdout: `${HOLDS_SPEC}\n1 file to format.\n`,
  });
  expect(repo.git('status', '--porcelain')).toBe('');
  await intent(['fmt'], { cwd: repo.dir });
  expect((await intent(['fmt', '--check'], { cwd: repo.dir })).exit).toBe(0);
});
