import path from 'node:path';
import * as z from 'zod';
import { newId } from '../../solver/project/empty';
import type { FileEntry } from './contract';
import { Setting } from './settings';

const MOST_RECENT = 10;

/** The files that the window may ask for, by ids that stand in for their paths. */
export class RecentFiles {
  private readonly ids = new Map<string, string>();
  private readonly setting: Setting<string[]>;

  constructor(home: string) {
    this.setting = new Setting(path.join(home, 'recent.json'), z.array(z.string()));
  }

  get files(): string[] {
    return this.setting.value ?? [];
  }

  idOf(file: string): string {
    if (!this.ids.has(file)) this.ids.set(file, newId());
    return this.ids.get(file)!;
  }

  fileOf(id: string): string | undefined {
    return Array.from(this.ids.keys()).find((file) => this.ids.get(file) === id);
  }

  entries(): FileEntry[] {
    return this.files.map((file) => ({ id: this.idOf(file), name: path.basename(file), detail: path.dirname(file) }));
  }

  add(file: string): Promise<void> {
    return this.setting.set([file, ...this.files.filter((other) => other !== file)].slice(0, MOST_RECENT));
  }

  remove(...files: string[]): Promise<void> {
    return this.setting.set(this.files.filter((file) => !files.includes(file)));
  }
}
