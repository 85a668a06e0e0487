import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect } from '@playwright/test';

/** Lends an empty folder outside the checkout. */
export async function withFolder(use: (folder: string) => Promise<void>) {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'slowfold-')));
  try {
    await use(folder);
  } finally {
    // The helper processes of a killed Electron go on writing for a moment.
    await expect(() => rmSync(folder, { recursive: true, force: true })).toPass({ timeout: 20_000 });
  }
}
