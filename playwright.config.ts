import { defineConfig } from '@playwright/test';
import type { HostOption } from './tests/e2e/harness';

const timeout = 120_000;

export default defineConfig<HostOption>({
  testDir: 'tests/e2e',
  testMatch: '**/*.spec.ts',
  globalSetup: './tests/e2e/harness/display.ts',
  forbidOnly: Boolean(process.env.CI),
  // One window of each host at a time: two desktop windows would share the focus and the clipboard.
  workers: process.env.CI ? 2 : 1,
  timeout,
  expect: { timeout: timeout / 4 },
  reporter: 'list',
  // A spec runs in both hosts, unless its name ends in .desktop.spec.ts or .browser.spec.ts.
  projects: [
    { name: 'desktop', workers: 1, use: { host: 'desktop' }, testIgnore: '**/*.browser.spec.ts' },
    { name: 'browser', workers: 1, use: { host: 'browser' }, testIgnore: '**/*.desktop.spec.ts' },
  ],
});
