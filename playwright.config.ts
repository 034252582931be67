import { defineConfig } from '@playwright/test';
import type { HostName } from './e2e/fixtures/respin';

export default defineConfig<object, { host: HostName }>({
  testDir: 'e2e/journeys',
  testMatch: '*.spec.ts',
  // Electron windows on one display would take the keyboard from each other.
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // Limits for hangs only: a slow or busy machine must not fail a journey.
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: { actionTimeout: 20_000, screenshot: 'only-on-failure' },
  projects: [
    { name: 'browser', use: { host: 'browser' } },
    { name: 'electron', use: { host: 'electron' } },
  ],
});
