import { expect, it } from 'vitest';
import { fileTraceAnswer } from '../../src/render/answers/trace.js';
import { renderComment } from '../../src/render/comment.js';
import { reviewOf } from '../support/review.js';

it('shows the ten likeliest requirements of a Kiro task, and tells its files apart', async () => {
  const numbers = Array.from({ length: 40 }, (_, n) => n + 1);
  const criteria = numbers.map((n) => `${n}. WHEN the door shuts THE oven SHALL give a crusty loaf steam\n`).join('');
  const served = numbers.map((n) => `1.${n}`).join(', ');
  const paths = ['app/decks/[id]/route.ts', 'app/racks/[id]/route.ts'];
  const code = (text: string) => Object.fromEntries(paths.map((path) => [path, `steam(loaf.crusty, ${text});\n`]));
  const base = {
    '.kiro/specs/oven/requirements.md': `## Requirements\n\n### Requirement 1\n\n#### Acceptance Criteria\n\n${criteria}`,
    '.kiro/specs/oven/tasks.md': `- [x] 1. Write \`${paths.join('` and `')}\`\n  - _Requirements: ${served}_\n`,
    ...code('door'),
  };
  const report = await reviewOf({ base, head: code('door.shut') });
  expect(report.touched).toHaveLength(40);
  const touched = report.touched.map((entry) => ({ ...entry, confidence: 0.5 }));
  const comment = renderComment({ ...report, touched });
  expect(comment).toContain('10 requirements may be touched');
  expect(comment).toContain('`decks/[id]/route.ts:1`<br>`racks/[id]/route.ts:1`');
});

it.each([
  [0.21, 'perhaps'],
  [0.8, 'probably'],
])('traces a file to a guess of %d with "%s"', (confidence, word) => {
  const node = { id: 'SPEC-0001#AC-1', title: 'Steam', type: 'requirement' };
  const reasons = [{ node, type: 'implements', confidence, evidence: 'words', decisions: [], inferred: true }];
  expect(JSON.stringify(fileTraceAnswer({ path: 'a.ts', reasons } as any))).toContain(`${word} implements`);
});
