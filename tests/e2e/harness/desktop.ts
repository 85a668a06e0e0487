import { once } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { _electron, errors, expect, type ElectronApplication } from '@playwright/test';
import type { Command } from '../../../main/workbench/contract';
import { Driver, ROOT, written, type Action } from './driver';

/** What stands in for the native dialogs, inside Electron's main process. */
interface Dialogs {
  opens: string[];
  buttons: string[];
  asked: string[];
}
declare const dialogs: Dialogs;

export function electronProgram(): string {
  try {
    return createRequire(__filename)('electron');
  } catch {
    throw new Error('Electron cannot be downloaded. Set ELECTRON_OVERRIDE_DIST_PATH, or pass --project=browser.');
  }
}

const ATTACH_MS = 30_000;

export const ROOT_FLAGS = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

export class DesktopDriver extends Driver {
  app!: ElectronApplication;
  private ended: Promise<unknown> = Promise.resolve();

  get environment() {
    return { ...process.env, SLOWFOLD_HOME: this.home } as Record<string, string>;
  }

  /** About once in several hundred launches, attaching to Electron never ends. A second stall fails the test. */
  async launch(file?: string) {
    const page = await this.attach(file).catch(async (error) => {
      if (!(error instanceof errors.TimeoutError)) throw error;
      console.warn(`Starting Electron again: ${error.message}`);
      await this.kill();
      return this.attach(file);
    });
    await this.adopt(page);
  }

  private async attach(file?: string) {
    const args = [ROOT, ...ROOT_FLAGS, ...(file ? [file] : [])];
    const options = { executablePath: electronProgram(), args, env: this.environment, timeout: ATTACH_MS };
    this.app = await _electron.launch(options);
    this.ended = once(this.app.process(), 'exit');
    const page = await this.app.firstWindow({ timeout: ATTACH_MS });
    const stalled = delay(ATTACH_MS, undefined, { ref: false }).then(() => {
      throw new errors.TimeoutError('its main process does not answer');
    });
    await Promise.race([this.replaceDialogs(), stalled]);
    return page;
  }

  private replaceDialogs() {
    return this.app.evaluate(({ dialog }, folder) => {
      Object.assign(globalThis, { dialogs: { opens: [], buttons: [], asked: [] } });
      Object.assign(dialog, {
        async showOpenDialog() {
          const filePaths = dialogs.opens.splice(0, 1);
          return { canceled: filePaths.length === 0, filePaths };
        },
        async showSaveDialog(_: unknown, { defaultPath }: { defaultPath: string }) {
          return { canceled: false, filePath: folder + defaultPath.replace(/^.*(?=[\\/])/, '') };
        },
        async showMessageBox(_: unknown, box: { message: string; buttons: string[]; cancelId: number }) {
          dialogs.asked.push(box.message);
          const button = dialogs.buttons.shift();
          return { response: button ? box.buttons.indexOf(button) : box.cancelId };
        },
      });
    }, this.folder);
  }

  /** The button to press in the next native message box. Without one, it is cancelled. */
  async willAnswer(button: string) {
    await this.app.evaluate((_, label) => dialogs.buttons.push(label), button);
  }

  /** The messages of the native boxes shown so far. */
  asked() {
    return this.app.evaluate(() => dialogs.asked);
  }

  /** Clicks the window's close button. */
  async askToClose() {
    await this.app.evaluate(({ BrowserWindow }) => void setTimeout(() => BrowserWindow.getAllWindows()[0].close()));
  }

  async exited() {
    await this.ended;
  }

  async quit() {
    await this.askToClose();
    await this.ended;
  }

  async kill() {
    try {
      this.app.process().kill('SIGKILL');
    } catch {
      return; // It has ended already.
    }
    await this.ended;
  }

  async command(command: Command) {
    await this.app.evaluate(({ Menu }, id) => void Menu.getApplicationMenu()!.getMenuItemById(id)!.click(), command);
  }

  async choosing(file: string, action: Action) {
    await this.app.evaluate((_, chosen) => dialogs.opens.push(chosen), file);
    await action();
    await expect.poll(() => this.app.evaluate(() => dialogs.opens)).toEqual([]);
  }

  async catching(action: Action) {
    const stamp = (name: string) => `${name} ${statSync(path.join(this.folder, name)).ctimeMs}`;
    const names = () => readdirSync(this.folder).filter((name) => !name.startsWith('.'));
    const before = new Set(names().map(stamp));
    const fresh = () => names().find((name) => !before.has(stamp(name)));
    await action();
    await expect.poll(fresh, 'a file is written').toBeDefined();
    return written(path.join(this.folder, fresh()!));
  }

  clipboard() {
    return this.app.evaluate(async ({ clipboard }) => {
      const older = clipboard as { availableFormats?(): string[] };
      const types = older.availableFormats?.() ?? (await clipboard.read()).flatMap((item) => item.types);
      return { text: await clipboard.readText(), image: types.includes('image/png') };
    });
  }

  async resize(width: number, height: number) {
    await this.app.evaluate(
      ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setContentSize(size.width, size.height),
      { width, height },
    );
    await expect.poll(() => this.page.evaluate(() => innerWidth)).toBe(width);
  }

  title() {
    return this.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getTitle());
  }
}
