import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { DesktopDriver } from '../harness/desktop';
import startDisplay from '../harness/display';
import { screenOf } from './screen';

/** Gives a script that is no test the Electron window, with a home folder of its own. */
export async function inWindow(use: (workbench: DesktopDriver, screen: ReturnType<typeof screenOf>) => Promise<void>) {
  const stopDisplay = await startDisplay();
  const scratch = mkdtempSync(path.join(tmpdir(), 'slowfold-'));
  const workbench = new DesktopDriver(scratch);
  try {
    await workbench.launch();
    await workbench.resize(1280, 800);
    await use(workbench, screenOf(workbench));
  } finally {
    await workbench.kill();
    stopDisplay?.();
    rmSync(scratch, { recursive: true, force: true, maxRetries: 10 });
  }
}
