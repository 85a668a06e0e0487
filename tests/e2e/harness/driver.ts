import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, type Page } from '@playwright/test';
import type { Command } from '../../../main/workbench/contract';

export const ROOT = path.resolve(__dirname, '..', '..', '..');

export interface Written {
  name: string;
  path: string;
  bytes: Buffer;
  text: string;
}

export function written(file: string): Written {
  const bytes = readFileSync(file);
  return { name: path.basename(file), path: file, bytes, text: bytes.toString() };
}

export type Action = () => Promise<unknown>;

/** One running Slowfold, with a home folder of its own. What differs between the hosts is hidden here. */
export abstract class Driver {
  /** A new one after each launch. */
  page!: Page;
  /** Uncaught errors and refusals by the content security policy. A test that leaves any here fails. */
  readonly pageErrors: string[] = [];
  readonly folder: string;
  readonly home: string;

  constructor(readonly scratch: string) {
    this.folder = path.join(scratch, 'files');
    this.home = path.join(scratch, 'home');
    mkdirSync(this.folder);
  }

  /** Starts Slowfold, as `slowfold open [file]` does. */
  abstract launch(file?: string): Promise<void>;
  /** Closes it in the ordinary way. There must be no unsaved changes. */
  abstract quit(): Promise<void>;
  /** Ends it without warning. */
  abstract kill(): Promise<void>;
  /** Chooses a command from Electron's menu; in a browser, presses its shortcut. */
  abstract command(command: Command): Promise<void>;
  /** Answers the dialog that `action` opens with this file. */
  abstract choosing(file: string, action: Action): Promise<void>;
  /** Accepts the name that `action` proposes for a file, and gives the file once it is written. */
  abstract catching(action: Action): Promise<Written>;
  /** The clipboard's text, and whether it holds an image. */
  abstract clipboard(): Promise<{ text: string; image: boolean }>;
  abstract resize(width: number, height: number): Promise<void>;
  abstract title(): Promise<string>;

  /** Writes a file for the test to open, and gives its path. */
  file(name: string, content: string | Uint8Array | object): string {
    const file = path.join(this.folder, name);
    writeFileSync(
      file,
      typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
    );
    return file;
  }

  open(file: string): Promise<void> {
    return this.choosing(file, () => this.command('open'));
  }

  async save(): Promise<Written> {
    const file = await this.catching(() => this.command('save'));
    await expect.poll(() => this.title()).not.toContain('•');
    return file;
  }

  async restart(file?: string): Promise<void> {
    await this.quit();
    await this.launch(file);
  }

  /** Drops a file on the middle of the window. */
  async drop(file: string): Promise<void> {
    const given = { name: path.basename(file), bytes: [...readFileSync(file)] };
    await this.page.evaluate(({ name, bytes }) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      const target = document.elementFromPoint(innerWidth / 2, innerHeight / 2)!;
      for (const type of ['dragenter', 'dragover', 'drop']) {
        target.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
      }
    }, given);
  }

  protected async adopt(page: Page): Promise<void> {
    this.page = page;
    page.setDefaultTimeout(30_000);
    page.on('pageerror', (error) => this.pageErrors.push(error.stack ?? error.message));
    page.on('console', (line) => /Content Security Policy/.test(line.text()) && this.pageErrors.push(line.text()));
    await page.locator('#app > *').first().waitFor();
  }
}
