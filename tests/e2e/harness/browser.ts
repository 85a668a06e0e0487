import { existsSync } from 'node:fs';
import path from 'node:path';
import { chromium, type Browser, type BrowserContext } from '@playwright/test';
import { SHORTCUTS, type Command } from '../../../main/workbench/contract';
import { serveWorkbench, type Served } from '../../support/cli';
import { Driver, written, type Action } from './driver';

/** CHROMIUM names the program; else it is looked for on the PATH, and last among Playwright's own. */
export function launchChromium(): Promise<Browser> {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const found = names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync);
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? found, args: ['--disable-gpu', '--disable-quic'] });
}

export class BrowserDriver extends Driver {
  served!: Served;
  /** It outlasts a restart, as a user's browser profile does. */
  context!: BrowserContext;

  constructor(
    scratch: string,
    private readonly chromium: Browser,
  ) {
    super(scratch);
  }

  async launch(file?: string) {
    this.served = await serveWorkbench({ home: this.home, file });
    const permissions = ['clipboard-read', 'clipboard-write'];
    this.context ??= await this.chromium.newContext({ viewport: { width: 1440, height: 900 }, permissions });
    const page = await this.context.newPage();
    // Interception starts with the first listener, and takes a moment that a key press can beat.
    page.on('filechooser', () => undefined);
    await Promise.all([this.adopt(page), page.goto(this.served.url)]);
  }

  quit() {
    return this.kill();
  }

  async kill() {
    await this.page?.close();
    await this.served?.stop();
  }

  async command(command: Command) {
    const shortcut = SHORTCUTS[command];
    if (!shortcut) throw new Error(`${command} has no shortcut: use the window's own control`);
    await this.page.keyboard.press(shortcut.replace('Mod', 'ControlOrMeta').replace(/\+([A-Z])$/, '+Key$1'));
  }

  async choosing(file: string, action: Action) {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), action()]);
    await chooser.setFiles(file);
  }

  async catching(action: Action) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), action()]);
    const file = path.join(this.folder, download.suggestedFilename());
    await download.saveAs(file);
    return written(file);
  }

  clipboard() {
    return this.page.evaluate(async () => ({
      text: await navigator.clipboard.readText(),
      image: (await navigator.clipboard.read()).some((item) => item.types.includes('image/png')),
    }));
  }

  resize(width: number, height: number) {
    return this.page.setViewportSize({ width, height });
  }

  title() {
    return this.page.title();
  }
}
