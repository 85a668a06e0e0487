import path from 'node:path';
import { app, type BrowserWindow } from 'electron';
import { homeFolder } from '../workbench/home';
import { Pool } from '../workbench/pool';
import { Workbench } from '../workbench/workbench';
import { installContextMenu, installMenu } from './menu';
import { hardenApp, hardenSession, PAGE_URL, serveRequests } from './security';
import { ask, createShell } from './shell';
import { createWindow } from './window';

/** Run from a checkout, Electron's first argument is the app's folder. */
function fileArgument(): string | undefined {
  const word = process.argv.slice(1).filter((candidate) => !candidate.startsWith('-'))[process.defaultApp ? 1 : 0];
  return word && path.resolve(word);
}

function survivePageFaults(window: BrowserWindow, workbench: Workbench): void {
  window.webContents.on('render-process-gone', async (_, { reason }) => {
    if (reason === 'clean-exit') return;
    await workbench.windowLost();
    if (!window.isDestroyed()) await window.loadURL(PAGE_URL).catch(() => undefined);
  });
  window.on('unresponsive', async () => {
    const answer = await ask(window, 'The window is not responding.', 'Reloading it keeps your edits.', [
      'Reload',
      'Wait',
    ]);
    if (answer === 0) window.webContents.forcefullyCrashRenderer();
  });
}

function start(firstFile: string | undefined): (file: string | undefined) => void {
  hardenSession();
  const home = app.getPath('userData');
  const main = createWindow(home);
  const { window } = main;
  const pool = new Pool({ warm: 2 });
  const shell = createShell(main, () => {
    installMenu(workbench, shell);
    if (workbench.recent.files.length > 0) app.addRecentDocument(workbench.recent.files[0]);
    else app.clearRecentDocuments();
  });
  const workbench = new Workbench({ shell, pool, home, documents: app.getPath('documents') });
  if (firstFile) workbench.offer(firstFile);

  installMenu(workbench, shell);
  installContextMenu(window);
  serveRequests(window.webContents, workbench);
  survivePageFaults(window, workbench);
  window.on('close', (event) => {
    event.preventDefault();
    void workbench.askToClose();
  });
  app.on('window-all-closed', () => void pool.close().finally(() => app.quit()));
  window.loadURL(PAGE_URL).catch(() => undefined);

  return (file) => {
    if (window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
    if (file) workbench.offer(file);
  };
}

app.setPath('userData', homeFolder());
let firstFile = fileArgument();

// With one instance only, any autosave but our own is from a launch that has ended.
if (app.requestSingleInstanceLock({ file: firstFile ?? '' })) {
  let open = (file: string | undefined): void => void (firstFile = file ?? firstFile);
  app.on('second-instance', (_event, _argv, _folder, data) =>
    open((data as { file?: string } | null)?.file || undefined),
  );
  app.on('open-file', (event, file) => {
    event.preventDefault();
    open(file);
  });
  hardenApp();
  void app.whenReady().then(() => (open = start(firstFile)));
} else {
  app.quit();
}
