import { defineConfig } from '@playwright/test';
import journeys from '../../playwright.config';

export default defineConfig(journeys, {
  testDir: '.',
  testMatch: 'conflict-editor.bench.ts',
  outputDir: '../../test-results',
});
