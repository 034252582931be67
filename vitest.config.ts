import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{app,electron,renderer,e2e,scripts}/**/*.test.ts'],
    env: { RESPIN_DOWNLOADS: 'off' },
    setupFiles: ['e2e/fixtures/vitest-setup.ts'],
    // Tests spend their time waiting for Git, so no core needs to be kept free.
    maxWorkers: Math.min(availableParallelism(), 8),
    // A limit for hangs only: a slow or busy machine must not fail a test.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
