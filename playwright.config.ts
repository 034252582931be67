import { defineConfig } from '@playwright/test';
import { fileURLToPath } from 'node:url';
import { needsDisplay } from './e2e/fixtures/display';
import type { HostName } from './e2e/fixtures/respin';

export default defineConfig<object, { host: HostName }>({
  testDir: 'e2e/journeys',
  testMatch: '*.spec.ts',
  globalSetup: fileURLToPath(new URL('e2e/fixtures/chromium.ts', import.meta.url)),
  // Journeys share nothing, so --workers can raise this.
  workers: 1,
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // Limits for hangs only: a slow or busy machine must not fail a journey.
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: { actionTimeout: 20_000, screenshot: 'only-on-failure' },
  projects: [
    { name: 'browser', use: { host: 'browser' } },
    // Windows on one desktop would take the keyboard from each other.
    { name: 'electron', use: { host: 'electron' }, workers: needsDisplay ? undefined : 1 },
  ],
});
