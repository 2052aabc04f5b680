import { join } from 'node:path';
import { expect, it } from 'vitest';
import { intent } from '../support/cli.js';
import { parking, TICKET_CODE } from '../support/parking.js';
import { TestRepo } from '../support/repo.js';

it('answers from inside a repository, and puts the edges of code in the index', async () => {
  const cwd = join(new TestRepo(parking).dir, 'src');
  const [trace, csv, index, unknown] = await Promise.all([
    intent(['trace', 'ticket.py:2'], { cwd }),
    intent(['trace', '--matrix', '--format', 'csv'], { cwd }),
    intent(['index', '--format', 'json'], { cwd }),
    intent(['impact', 'nothing.py'], { cwd }),
  ]);
  expect(trace.stdout).toContain('A ticket MUST expire after 12 hours');
  expect(csv.stdout.trim().split('\r\n')).toHaveLength(4);
  expect(JSON.parse(index.stdout).edges).toContainEqual(
    expect.objectContaining({ type: 'implements', src: TICKET_CODE, dst: 'spec-kit:001-tickets#FR-001' }),
  );
  expect(unknown).toMatchObject({ exit: 2, stdout: '', stderr: expect.stringContaining('There is no node or file') });
});

it('takes a path from where the user stands, offers the nearest for one that is missing, and knows a title', async () => {
  const cwd = join(
    new TestRepo({
      ...parking,
      'openspec/specs/gates/spec.md': '## Requirements\n### Requirement: Night closing\nIt SHALL close.\n',
    }).dir,
    'src',
  );
  expect((await intent(['context', 'ticket.py'], { cwd })).stdout).toContain(`# Context for ${TICKET_CODE}`);
  expect((await intent(['context', 'tikcet.py'], { cwd })).stdout).toContain(
    `\`src/tikcet.py\` does not exist. Did you mean \`${TICKET_CODE}\``,
  );
  expect((await intent(['trace', 'ticket.ts'], { cwd })).stderr).toContain(
    `does not exist. Did you mean \`${TICKET_CODE}\``,
  );
  expect((await intent(['trace', 'night closing'], { cwd })).stdout).toContain('openspec:gates#Night closing');
});
