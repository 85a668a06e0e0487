import { chmodSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { serveWorkbench } from '../../support/cli';
import { scratchFolder } from '../../support/scratch';

async function serve(options: Parameters<typeof serveWorkbench>[0]) {
  const served = await serveWorkbench(options);
  onTestFinished(served.stop);
  return served;
}

test.skipIf(process.platform !== 'linux').each([
  ['There is no display', '', undefined],
  ['Electron cannot be downloaded', ':none', undefined],
  ['Electron does not start', ':none', '#!/bin/sh\nexit 127'],
])('open says in one line that it serves on loopback: %s', async (reason, DISPLAY, program) => {
  const { folder, at, write } = scratchFolder();
  if (program) chmodSync(write('electron', program), 0o755);
  // With this PATH no browser is found, and with the override nothing is downloaded.
  const env = { DISPLAY, WAYLAND_DISPLAY: '', PATH: folder, ELECTRON_OVERRIDE_DIST_PATH: folder };
  const { said, url } = await serve({ home: at('home'), flags: [], env });
  expect(said).toMatch(new RegExp(`^${reason}.* served at http://127.0.0.1:.*\n$`));
  expect(await (await fetch(url)).text()).toContain('<title>Slowfold</title>');
});

test('a later launch has the same port, where the browser keeps unsaved work, and a new token', async () => {
  const home = scratchFolder().at('home');
  const first = await serve({ home });
  await first.stop();
  const [before, after] = [new URL(first.url), new URL((await serve({ home })).url)];
  expect(after.port).toBe(before.port);
  expect(after.pathname).not.toBe(before.pathname);
});
