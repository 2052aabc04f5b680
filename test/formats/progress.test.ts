import { expect, test } from 'vitest';
import { Outline } from '../../src/formats/markdown/outline.js';

function meaningOf(text: string): string {
  const outline = new Outline(text);
  return outline.meaning(1, outline.raw.length);
}

test.each([
  ['- [ ] Oil the chain', '- [x] ✅ Oil the chain'],
  ['- [ ] Oil\n  the chain\n', '- [x] Oil\n  the chain ✅ Done\n'],
  ['## Phase 1', '## ✅ Phase 1'],
  ['### FR-001: Unlock', '### FR-001: Unlock ✅'],
  ['## Set-up\n\n- [ ] Oil', '## Set-up ✅\n\n- [x] Oil'],
])('%j to %j is progress', (before, after) => {
  expect(meaningOf(after)).toBe(meaningOf(before));
});

test.each([
  ['## Option 1 ✅\n## Option 2', '## Option 1\n## Option 2 ✅'],
  ['- [ ] A paid ride is shown with ✅', '- [ ] A paid ride is shown with ⏳'],
  ['- [ ] Show ✅\n  beside the ride', '- [ ] Show ⏳\n  beside the ride'],
  ['```\n- [ ] Oil ✅\n```', '```\n- [ ] Oil\n```'],
])('%j to %j is a change', (before, after) => {
  expect(meaningOf(after)).not.toBe(meaningOf(before));
});
