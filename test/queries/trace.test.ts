import { describe, expect, it } from 'vitest';
import { Repository } from '../../src/git/repository.js';
import { coverageOf } from '../../src/queries/coverage.js';
import { driftOf } from '../../src/queries/drift.js';
import { linksOf } from '../../src/trace/links.js';
import { coverageMovement } from '../../src/queries/coverage-movement.js';
import { reachOf } from '../../src/queries/reach.js';
import { findTarget, traceFile, traceMatrix } from '../../src/queries/trace.js';
import { answerDot, answerMarkdown } from '../../src/render/answers/answer.js';
import { matrixAnswer, matrixCsv } from '../../src/render/answers/trace.js';
import { loadIntent } from '../../src/review/load.js';
import { changeOf, intentOf } from '../support/change.js';
import { parking, TICKET_CODE, TICKETS_SPEC } from '../support/parking.js';
import { appending, fixture, replacing, TestRepo } from '../support/repo.js';
import { bikeShare, RIDES_CODE, RIDES_SPEC } from '../support/review.js';

const EXPIRY = 'spec-kit:001-tickets#FR-001';
const LOST = 'spec-kit:001-tickets#FR-002';

async function traced(files: Record<string, string | Buffer>) {
  const intent = await intentOf(files);
  return [intent, await linksOf(intent)] as const;
}

describe('the trace', () => {
  it('resolves a short id within the nearest spec', async () => {
    const [, { links }] = await traced(parking);
    expect(links.filter(({ evidence }) => evidence === 'tag FR-001')).toMatchObject([
      { type: 'implements', src: TICKET_CODE, dst: EXPIRY, confidence: 0.9, line: 1 },
      { type: 'implements', src: 'src/barrier.go', dst: 'spec-kit:002-barrier#FR-001' },
    ]);
  });

  it('reads code that is saved as UTF-16 with CRLF', async () => {
    const saved = Buffer.from(`\ufeff${parking[TICKET_CODE]!.replaceAll('\n', '\r\n')}`, 'utf16le');
    expect((await traced({ ...parking, [TICKET_CODE]: saved }))[1].links).toEqual((await traced(parking))[1].links);
  });

  it('gives a requirement the code of its task, and the test that names it', async () => {
    const more = { 'src/lost.py': 'x = 1\n', 'tests/test_lost.py': 'def test_fr_002_replaced():\n    pass\n' };
    expect(traceMatrix(...(await traced({ ...parking, ...more }))).find(({ node }) => node.id === LOST)).toMatchObject({
      code: [{ path: 'src/lost.py', evidence: 'through T002' }],
      tests: [{ path: 'tests/test_lost.py', name: 'test_fr_002_replaced' }],
    });
  });

  it.each([
    ['nls', { src: 'out/fares.py', dst: 'nls:fares', evidence: 'lock file' }],
    ['ntnt', { src: 'site.tnt', dst: 'ntnt:site#feature.map' }],
  ])('follows the links of %s', async (format, link) => {
    expect((await traced(fixture(`formats/${format}`)))[1].links).toContainEqual(expect.objectContaining(link));
  });

  it('finds a requirement by its title', async () => {
    const [, { fromFile }] = await traced({
      ...fixture('formats/openspec'),
      'a.ts': '// @implements fares#Ride fare\n',
    });
    expect(fromFile.get('a.ts')).toMatchObject([{ dst: 'openspec:fares#Ride fare' }]);
  });

  it('explains a line only by the tags on its own declaration', async () => {
    const both = await traced(parking);
    const reasonsAt = (line: number) =>
      traceFile(...both, TICKET_CODE, line)
        .reasons.filter(({ inferred }) => !inferred)
        .map(({ node }) => node.id);
    expect(reasonsAt(2)).toContain(EXPIRY);
    expect(reasonsAt(6)).toEqual(['spec-kit:001-tickets#T001']);
  });

  it('takes an id, a place in code or a place in a spec, and refuses what is ambiguous', async () => {
    const intent = await intentOf(parking);
    expect(findTarget(intent, `./${TICKET_CODE}:2`)).toEqual({ path: TICKET_CODE, line: 2 });
    expect(findTarget(intent, `${TICKETS_SPEC}:6`)).toMatchObject({ node: { id: LOST } });
    expect(() => findTarget(intent, 'FR-001')).toThrow('could be');
  });
});

it('keeps hostile titles and paths inert in CSV, Markdown and DOT', async () => {
  const spec = replacing('A lost ticket', '=cmd;@x "<b>" | it')(parking[TICKETS_SPEC]!);
  const rows = traceMatrix(...(await traced({ ...parking, [TICKETS_SPEC]: spec, '+a".py': '# @implements FR-002\n' })));
  expect(matrixCsv(rows)).toContain(`"'=cmd;'@x ""`);
  expect(matrixCsv(rows)).toContain(`"'+a"".py:1"`);
  expect(answerMarkdown(matrixAnswer(rows))).not.toMatch(/<b>|@x/);
  expect(answerDot(matrixAnswer(rows))).toContain(String.raw`label="+a\".py"`);
});

it('follows a change to consumers, gates, tests and owners', async () => {
  const more = { CODEOWNERS: '* @acme/riders\n', 'test/ride.test.ts': '// @verifies SPEC-0001#AC-1\n' };
  const [intent, trace] = await traced({ ...bikeShare, ...more });
  const { impact } = await reachOf(intent, trace, findTarget(intent, 'SPEC-0001'));
  const reached = (node: string) => impact.find((each) => each.node === node);
  expect(reached('test/ride.test.ts')).toMatchObject({ kind: 'test', band: 'green' });
  expect(reached('GATE-0001')).toMatchObject({ kind: 'gate', band: 'green' });
  expect(reached('@acme/riders')).toMatchObject({ kind: 'owner' });
  expect(reached('COMP-app')).toMatchObject({ band: 'amber', via: ['SPEC-0001', 'API-RENTALS-V1'] });
  expect(reached('COMP-payments')).toBeUndefined();
});

describe('coverage', () => {
  it('counts what is covered, and lists the orphans on both sides', async () => {
    const { 'src/barrier.go': _, ...files } = parking;
    const { measures, orphans } = await coverageOf(...(await traced({ ...files, 'src/log.py': '# @utility\n' })));
    expect(measures[0]).toMatchObject({ measure: 'Requirements with code', covered: 1, total: 3 });
    expect(orphans).toEqual({ specs: ['spec-kit:002-barrier'], code: ['src/sign.py'] });
  });

  it('moves with the tags of a pull request', async () => {
    const change = await changeOf(parking, { [TICKET_CODE]: appending('# @implements FR-002\nx = 1\n') });
    expect(await coverageMovement(change)).toMatchObject([{ before: 1, after: 2, total: 2 }]);
  });

  it('says that a hypothesis is no spec', async () => {
    const guessed = { [RIDES_SPEC]: (text: string) => text.replace(/status: \w+/, 'status: draft\nhypothesis: true') };
    expect(await coverageMovement(await changeOf(bikeShare, guessed))).toEqual([
      { measure: 'Components with a spec (as-built hypotheses do not count)', before: 3, after: 2, total: 4 },
    ]);
  });

  it('moves with its specs', async () => {
    const movement = await coverageMovement(await changeOf(bikeShare, { [RIDES_SPEC]: null }));
    expect(movement).toEqual([{ measure: 'Components with a spec', before: 3, after: 2, total: 4 }]);
  });
});

it('reads drift and trailers from history, and sees none in comments and ticks', async () => {
  const repo = new TestRepo(bikeShare);
  const repository = await Repository.open(repo.dir);
  const now = async () => {
    const intent = await loadIntent(await repository.snapshot('HEAD'));
    const trace = await linksOf(intent, repository);
    return { trace, specs: (await driftOf(intent, trace, repository)).specs };
  };
  repo.commit({ [RIDES_CODE]: appending('// A remark.\n') });
  expect((await now()).specs).toEqual([]);

  repo.commit({ [RIDES_CODE]: appending('export const x = 1;\n') }, 'Add x\n\nRefs: SPEC-0001');
  const { trace, specs } = await now();
  expect(trace.fromFile.get(RIDES_CODE)).toMatchObject([
    { dst: 'SPEC-0001', evidence: expect.stringContaining('trailer') },
  ]);
  expect(specs).toMatchObject([{ spec: 'SPEC-0001', ahead: 'code', files: [RIDES_CODE] }]);

  repo.commit({ [RIDES_SPEC]: replacing('[ ] The first', '[x] The first') });
  expect((await now()).specs.filter(({ ahead }) => ahead === 'spec')).toEqual([]);
  repo.commit({ [RIDES_SPEC]: replacing('30 minutes', '45 minutes') });
  expect((await now()).specs).toMatchObject([{ spec: 'SPEC-0001', ahead: 'spec' }]);
});
