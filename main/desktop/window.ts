import path from 'node:path';
import { app, BrowserWindow, nativeTheme, screen, type Rectangle } from 'electron';
import * as z from 'zod';
import { builtFile, PACKAGE_ROOT } from '../workbench/paths';
import { Setting } from '../workbench/settings';

const placementSchema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive() }),
  maximized: z.boolean(),
});

const FIRST_SIZE = { width: 1440, height: 900 };
const SETTLED_MS = 300;

/** The remembered place may be on a screen that is gone, or larger than today's. */
function fitted(bounds: Rectangle | undefined): Partial<Rectangle> {
  const { workArea } = bounds ? screen.getDisplayMatching(bounds) : screen.getPrimaryDisplay();
  const width = Math.min((bounds ?? FIRST_SIZE).width, workArea.width);
  const height = Math.min((bounds ?? FIRST_SIZE).height, workArea.height);
  if (!bounds) return { width, height };
  const x = Math.min(Math.max(bounds.x, workArea.x), workArea.x + workArea.width - width);
  const y = Math.min(Math.max(bounds.y, workArea.y), workArea.y + workArea.height - height);
  return { x, y, width, height };
}

export interface MainWindow {
  readonly window: BrowserWindow;
  /** Closes the window without asking, once its place is on disk. */
  close(): Promise<void>;
}

/** Opens the window where it was left. */
export function createWindow(home: string): MainWindow {
  const placement = new Setting(path.join(home, 'window.json'), placementSchema);
  const window = new BrowserWindow({
    ...fitted(placement.value?.bounds),
    minWidth: 900,
    minHeight: 560,
    title: app.name,
    icon: path.join(PACKAGE_ROOT, 'build', 'icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1b1d21' : '#ffffff',
    webPreferences: {
      preload: builtFile('preload', 'index.js'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      devTools: !app.isPackaged,
    },
  });
  if (placement.value?.maximized) window.maximize();
  window.on('page-title-updated', (event) => event.preventDefault());

  async function remember(): Promise<void> {
    if (!window.isDestroyed())
      await placement.set({ bounds: window.getNormalBounds(), maximized: window.isMaximized() });
  }
  let timer: NodeJS.Timeout | undefined;
  function rememberSoon(): void {
    clearTimeout(timer);
    timer = setTimeout(remember, SETTLED_MS);
  }
  window.on('resize', rememberSoon).on('move', rememberSoon);

  async function close(): Promise<void> {
    await remember();
    if (!window.isDestroyed()) window.destroy();
  }
  return { window, close };
}
