import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    // Tests mostly wait for other processes, so no core needs to be kept free.
    maxWorkers: availableParallelism(),
    // Loading the source and the grammars anew for each file would take a third of the time.
    isolate: false,
    // Tests start real git, servers and browsers, which a busy machine slows down.
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
