import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { intent, INTENT_BIN } from '../support/cli.js';
import { appending, tempDir, TestRepo } from '../support/repo.js';
import { bikeShare, HOLDS_SPEC, RIDES_CODE, specText } from '../support/review.js';

const TASKS =
  '\n## Tasks\n- [x] T1 Add the table\n- [ ] T2 Tidy up (P3)\n- [ ] T3 Store holds in `services/rentals/holds.ts`, for AC-1 (P1, depends on T1)\n- [ ] T4 Expire them (P0, depends on T3)\n';
const client = new Client({ name: 'test', version: '1' });
let repo: TestRepo;

beforeAll(async () => {
  const tagged = `// @implements SPEC-0001#AC-2\n${bikeShare[RIDES_CODE]}`;
  repo = new TestRepo({
    ...bikeShare,
    [RIDES_CODE]: tagged,
    [HOLDS_SPEC]: specText({ status: 'approved', rest: TASKS }),
  });
  const env = { PATH: process.env.PATH!, INTENT_CACHE_DIR: tempDir() };
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [INTENT_BIN, 'mcp'], cwd: repo.dir, env }),
  );
});
afterAll(() => client.close());

const call = async (name: string, input = {}): Promise<string> =>
  ((await client.callTool({ name, arguments: input })) as any).content[0].text;

it('offers only tools that read', async () => {
  const { tools } = await client.listTools();
  expect(tools.map(({ name }) => name)).toEqual(['context', 'search', 'impact', 'trace', 'next_task', 'check']);
  expect(tools.every(({ annotations }) => annotations?.readOnlyHint)).toBe(true);
});

it('gives the context of a file, as the command does', async () => {
  const context = await call('context', { target: RIDES_CODE });
  for (const words of [
    'at most 2 bikes',
    'Rentals never calls payments',
    'Blocks (dependency-check)',
    'May import only from COMP-stations.',
  ])
    expect(context).toContain(words);
  expect(context).not.toContain('Ride screen');
  expect((await intent(['context', RIDES_CODE], { cwd: repo.dir })).stdout).toBe(`${context}\n`);
  expect(await call('context', { target: 'app/not-yet-written.ts' })).toContain('free minutes');
});

it('keeps to a budget, with the most binding facts first', async () => {
  const context = await call('context', { target: RIDES_CODE, budget: 800 });
  expect(context.length).toBeLessThanOrEqual(800);
  expect(context).toMatch(/at most 2 bikes[^]*did not fit the budget/);
});

it('searches, and answers impact and trace', async () => {
  expect(await call('search', { query: 'payment provider' })).toMatch(/^1 found.\nADR-0001/);
  expect(await call('impact', { target: 'API-RENTALS-V1' })).toContain('COMP-app');
  expect(await call('trace', { target: 'SPEC-0001#AC-2' })).toContain(RIDES_CODE);
  expect(await client.callTool({ name: 'trace', arguments: { target: 'SPEC-9999' } })).toMatchObject({ isError: true });
});

it('picks the most urgent task that is not blocked', async () => {
  expect(await call('next_task')).toMatch(
    /^# Context for SPEC-0004#T3[^]*A bike can be reserved[^]*Also unblocked: SPEC-0004#T2$/,
  );
});

it('checks the work tree as it is now, and writes nothing', async () => {
  expect(await call('check')).toContain('Verdict: pass');
  repo.write({ [RIDES_CODE]: appending("import '../payments/deposit.js';\n") });
  expect(await call('check', { title: 'SPEC-0001' })).toMatch(/^Verdict: fail[^]*may not depend on/);
  expect(repo.git('status', '--porcelain', '--ignored')).toBe(`M ${RIDES_CODE}`);
});
