import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// These replace the clock or the network for their whole process.
const NEED_OWN_PROCESS = ['test/github/client/pacer.test.ts', 'test/github/client/api.test.ts'];

const common = {
  setupFiles: ['test/support/setup.ts'],
  // Tests mostly wait for other processes, so no core needs to be kept free.
  maxWorkers: availableParallelism(),
  // Tests start real git, servers and browsers, which a busy machine slows down.
  testTimeout: 60_000,
  hookTimeout: 60_000,
};

export default defineConfig({
  test: {
    projects: [
      // Sharing a process saves loading the source and the grammars anew for each file.
      {
        test: { ...common, name: 'shared', include: ['test/**/*.test.ts'], exclude: NEED_OWN_PROCESS, isolate: false },
      },
      { test: { ...common, name: 'isolated', include: NEED_OWN_PROCESS } },
    ],
  },
});
