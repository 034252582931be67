import { defineConfig } from '@playwright/test';
import journeys from '../../playwright.config';

// Only one test opens windows on the display, so they can run side by side.
export default defineConfig({ ...journeys, testDir: '.', projects: undefined, workers: 2, timeout: 600_000 });
