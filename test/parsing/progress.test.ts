import { expect, test } from 'vitest';
import { Outline } from '../../src/parsing/markdown/outline.js';

function meaningOf(text: string): string {
  const outline = new Outline(text);
  return outline.meaning(1, outline.raw.length);
}

test.each([
  ['- [ ] Oil the chain', '- [x] ✅ Oil the chain'],
  ['- [ ] Oil\n  the chain\n', '- [x] Oil\n  the chain ✅ Done\n'],
  ['## Phase 1', '## ✅ Phase 1'],
  ['## Phase II: Locks', '## Phase II: Locks ✅'],
  ['## Locks', '## Locks ✅ Done'],
  ['# Payment options\n## Phase 1', '# Payment options\n## Phase 1 ✅'],
  ['## Phase 2: Payment options\n### T001 Pay', '## Phase 2: Payment options\n### T001 Pay ✅'],
  ['### FR-001: Unlock', '### FR-001: Unlock ✅'],
  ['## Set-up\n\n- [ ] Oil', '## Set-up ✅\n\n- [x] Oil'],
])('%j to %j is progress', (before, after) => {
  expect(meaningOf(after)).toBe(meaningOf(before));
});

test.each([
  ['## Option 1 ✅\n## Option 2', '## Option 1\n## Option 2 ✅'],
  ['## Task queue ✅\n## Step Functions', '## Task queue\n## Step Functions ✅'],
  ['## Option A: AES-256 ✅\n## Option B: RSA-2048', '## Option A: AES-256\n## Option B: RSA-2048 ✅'],
  ['## Considered options\n### SHA-1 ✅\n### SHA-256', '## Considered options\n### SHA-1\n### SHA-256 ✅'],
  ['## Implemented in Go ✅\n## Implemented in C', '## Implemented in Go\n## Implemented in C ✅'],
  ['- [ ] A paid ride is shown with ✅', '- [ ] A paid ride is shown with ⏳'],
  ['- [ ] Show ✅\n  beside the ride', '- [ ] Show ⏳\n  beside the ride'],
  ['```\n- [ ] Oil ✅\n```', '```\n- [ ] Oil\n```'],
])('%j to %j is a change', (before, after) => {
  expect(meaningOf(after)).not.toBe(meaningOf(before));
});
