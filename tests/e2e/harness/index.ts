/** `test('…', async ({ workbench }) => …)` gets a freshly started Slowfold, once in each host. */
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { test as base, expect, type Browser } from '@playwright/test';
import { BrowserDriver, launchChromium } from './browser';
import { DesktopDriver } from './desktop';
import type { Driver } from './driver';

export { expect };
export type { Driver };

export interface HostOption {
  host: 'desktop' | 'browser';
}

interface Fixtures {
  workbench: Driver;
  /** The same, with what only that host has. */
  desktop: DesktopDriver;
  served: BrowserDriver;
}

export const test = base.extend<Fixtures, HostOption & { chromium: Browser | undefined }>({
  host: ['desktop', { option: true, scope: 'worker' }],
  chromium: [
    async ({ host }, use) => {
      const browser = host === 'browser' ? await launchChromium() : undefined;
      await use(browser);
      await browser?.close();
    },
    { scope: 'worker' },
  ],
  workbench: async ({ chromium }, use, info) => {
    const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), 'slowfold-e2e-')));
    const driver = chromium ? new BrowserDriver(scratch, chromium) : new DesktopDriver(scratch);
    try {
      await driver.launch();
      await use(driver);
      if (info.status !== info.expectedStatus) {
        await driver.page.screenshot({ path: info.outputPath('failure.png'), timeout: 5000 }).catch(() => undefined);
      }
    } finally {
      await driver.kill();
      if (driver instanceof BrowserDriver) await driver.context?.close();
      rmSync(scratch, { recursive: true, force: true, maxRetries: 10 });
    }
    expect(driver.pageErrors, 'errors in the page').toEqual([]);
  },
  desktop: ({ workbench }, use) => use(workbench as DesktopDriver),
  served: ({ workbench }, use) => use(workbench as BrowserDriver),
});
