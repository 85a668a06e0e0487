import { defineConfig } from '@playwright/test';

export default defineConfig({
  globalSetup: '../e2e/harness/display.ts',
  outputDir: '../../test-results/package',
  workers: 2,
  timeout: 600_000,
  expect: { timeout: 60_000 },
  reporter: 'list',
});
