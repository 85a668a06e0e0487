/** `test('…', async ({ workbench }) => …)` gets a freshly started Slowfold, once in each host. */
import { test as base, expect, type Browser } from '@playwright/test';
import { BrowserDriver, launchChromium } from './browser';
import { DesktopDriver } from './desktop';
import type { Driver } from './driver';
import { withFolder } from './folder';

export { expect };
export type { Driver };

export interface HostOption {
  host: 'desktop' | 'browser';
}

interface Fixtures {
  /** An empty folder outside the checkout. */
  scratch: string;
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
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  scratch: ({}, use) => withFolder(use),
  workbench: async ({ chromium, scratch }, use, info) => {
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
    }
    expect(driver.pageErrors, 'errors in the page').toEqual([]);
  },
  desktop: ({ workbench }, use) => use(workbench as DesktopDriver),
  served: ({ workbench }, use) => use(workbench as BrowserDriver),
});
