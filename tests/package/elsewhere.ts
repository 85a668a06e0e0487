import { execFile } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { test as base } from '@playwright/test';

/** `elsewhere` is an empty folder outside the checkout. */
export const test = base.extend<{ elsewhere: string }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  elsewhere: async ({}, use) => {
    const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'slowfold-package-')));
    await use(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  },
});

/** Gives the program's output, or throws with it. */
export async function run(cwd: string, program: string, ...args: string[]) {
  const done = await promisify(execFile)(program, args, { cwd, maxBuffer: 2 ** 26 }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return done.stdout;
}
