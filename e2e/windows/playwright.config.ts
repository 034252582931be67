import { defineConfig } from '@playwright/test';
import journeys from '../../playwright.config';

export default defineConfig({
  ...journeys,
  testDir: '.',
  projects: undefined,
  workers: 2,
  // For the faults of Wine itself. The report still names a test that needed it.
  retries: process.env.RESPIN_WINE ? 1 : 0,
  timeout: 180_000,
  expect: { timeout: 60_000 },
  use: { actionTimeout: 60_000 },
});
