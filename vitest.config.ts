import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    // Tests start real git, servers and browsers, which a busy machine slows down.
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
