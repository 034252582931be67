import { defineConfig } from '@playwright/test';
import journeys from '../../playwright.config';

export default defineConfig(journeys, {
  testDir: '.',
  testMatch: '*.bench.ts',
  outputDir: '../../test-results',
  timeout: 0,
});
