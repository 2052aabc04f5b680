import { expect, it, onTestFinished, vi } from 'vitest';
import { AllowanceSpent, Pacer } from '../../../src/github/client/pacer.js';

vi.mock('node:timers/promises', () => ({ setTimeout: async (ms: number) => void vi.advanceTimersByTime(ms) }));

it("keeps writes a second apart, and stops short of GitHub's 500 an hour", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const pacer = new Pacer();
  const start = Date.now();
  for (let n = 0; n < 450; n++) await pacer.turn();
  expect(Date.now() - start).toBe(449_000);
  await expect(pacer.turn()).rejects.toEqual(new AllowanceSpent(3_600_000 - 449_000));
  await expect(pacer.turn('note')).resolves.toBeUndefined();
  vi.advanceTimersByTime(3_600_000);
  await expect(pacer.turn()).resolves.toBeUndefined();
});
