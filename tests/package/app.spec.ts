import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { FuseV1Options as Fuse, getCurrentFuseWire } from '@electron/fuses';
import { chromium } from '@playwright/test';
import { expect, test } from '../e2e/harness';
import { ROOT_FLAGS } from '../e2e/harness/desktop';
import { ROOT } from '../e2e/harness/driver';
import { DECAY } from '../solver/project/samples';
import { run } from './run';

declare const slowfold: { request(name: string, payload: unknown): Promise<{ value?: Uint8Array; fault?: object }> };

const AXIS = { label: 't', scale: 'linear' };

test.skip(process.platform !== 'linux', 'This builds the Linux target.');

async function expectFuses(program: string) {
  const wire = await getCurrentFuseWire(program);
  const off = [Fuse.RunAsNode, Fuse.EnableNodeOptionsEnvironmentVariable, Fuse.EnableNodeCliInspectArguments];
  const on = [Fuse.OnlyLoadAppFromAsar, Fuse.EnableEmbeddedAsarIntegrityValidation];
  expect(String.fromCharCode(...[...off, ...on].map((fuse) => wire[fuse]!))).toBe('00011');
}

test('the packaged app, away from the checkout, runs a study in its window and draws it', async ({
  scratch: elsewhere,
}) => {
  await run(ROOT, 'npm', 'run', 'package', '--', '--linux', 'dir');
  await run(
    ROOT,
    'mv',
    `dist/linux${process.arch === 'x64' ? '' : `-${process.arch}`}-unpacked`,
    `${elsewhere}/the app`,
  );
  const program = path.join(elsewhere, 'the app', 'slowfold');
  await expectFuses(program);

  writeFileSync(path.join(elsewhere, 'study.json'), JSON.stringify(DECAY));
  // The fuses shut out the Node inspector that Playwright would use, so it drives the page alone.
  const app = spawn(program, ['study.json', '--remote-debugging-port=0', ...ROOT_FLAGS], {
    cwd: elsewhere,
    env: { ...process.env, SLOWFOLD_HOME: path.join(elsewhere, 'home') },
  });
  const ended = once(app, 'exit');
  try {
    let said = '';
    app.stderr.on('data', (text) => (said += text));
    await expect.poll(() => said).toMatch(/ws:\S+\n/);
    const [context] = (await chromium.connectOverCDP(/ws:\S+/.exec(said)![0], { noDefaults: true })).contexts();
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));
    page.setDefaultTimeout(60_000);
    await page.getByRole('tab', { name: /Tables/ }).click();
    await expect(page.getByText('0.4096').first()).toBeVisible();

    for (const [format, mark] of [
      ['png', 'PNG'],
      ['pdf', 'PDF'],
    ]) {
      const start = await page.evaluate(
        async (job) => {
          const { value, fault } = await slowfold.request('renderExport', job);
          return fault ?? String.fromCharCode(...value!.subarray(1, 4));
        },
        { kind: 'figure', format, figure: { id: 'a', title: 'ε', x: AXIS, y: AXIS, layers: [] } },
      );
      expect(start).toBe(mark);
    }
  } finally {
    app.kill('SIGKILL');
    await ended;
  }
});
