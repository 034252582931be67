// Regenerates docs/images: npx playwright test -c e2e/screenshots --project=browser
import { defineConfig } from '@playwright/test';
import journeys from '../../playwright.config';

export default defineConfig(journeys, { testDir: '.', outputDir: '../../test-results' });
