import { createRequire } from 'node:module';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { jobSchema, jobsOf } from '../../../src/app/jobs.js';
import { commandsIn } from '../../../src/github/pulls/commands.js';
import { codeBlock } from '../../../src/render/escape.js';

const EXAMPLES: { name: string; examples: any[] }[] = createRequire(import.meta.url)('@octokit/webhooks-examples');

it("reads every one of GitHub's example payloads into jobs that can be stored", () => {
  const kinds = new Set<string>();
  for (const { name, examples } of EXAMPLES) {
    for (const job of examples.flatMap((payload) => jobsOf(name, { installation: { id: 1 }, ...payload }, 'id'))) {
      kinds.add(`${name} ${jobSchema.parse(JSON.parse(JSON.stringify(job))).work.kind}`);
    }
  }
  const expected = [
    'pull_request pull',
    'pull_request_review pull',
    'check_run commit',
    'check_suite commit',
    'status commit',
  ];
  expect([...kinds]).toEqual(
    expect.arrayContaining([...expected, 'push push', 'merge_group group', 'installation forget']),
  );
});

it('reads commands as people type them', () => {
  expect(
    commandsIn('Fine.\r\n/Intent waive `AB12` it is\tgenerated\r\n /intent recheck\r\n/intent approve SPEC-1'),
  ).toEqual([
    { name: 'waive', fingerprint: 'ab12', reason: 'it is generated' },
    { name: 'recheck' },
    { name: 'approve', spec: 'SPEC-1' },
  ]);
  expect(commandsIn('/intent waive ab12')).toEqual([{ name: 'unknown' }]);
});

it.each([
  '> /intent recheck',
  'Try /intent recheck',
  '<!--\n/intent recheck\n-->',
  '    /intent recheck',
  '/intentional',
])('takes %j for no command', (body) => expect(commandsIn(body)).toEqual([]));

it('finds no command in any fenced block', () => {
  const line = fc.constantFrom('/intent recheck', '```', '````', '~~~', '<!--', '-->', '', 'text');
  const hasNone = (lines: string[]) => commandsIn(codeBlock(lines.join('\n'))).length === 0;
  fc.assert(fc.property(fc.array(line), hasNone), { seed: 1 });
});
