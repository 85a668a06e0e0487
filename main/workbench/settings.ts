import { mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type * as z from 'zod';
import { writeAtomically } from './files/disk';

/** A small value kept between launches. Losing it is a nuisance only, so its faults are passed over. */
export class Setting<T> {
  value: T | undefined;
  private written: Promise<void> = Promise.resolve();

  constructor(
    private readonly file: string,
    schema: z.ZodType<T>,
  ) {
    try {
      this.value = schema.parse(JSON.parse(readFileSync(file, 'utf8')));
    } catch {
      this.value = undefined;
    }
  }

  set(value: T): Promise<void> {
    this.value = value;
    const write = (): Promise<void> => {
      mkdirSync(path.dirname(this.file), { recursive: true, mode: 0o700 });
      return writeAtomically(this.file, new TextEncoder().encode(JSON.stringify(value)));
    };
    return (this.written = this.written.then(write).catch(() => undefined));
  }
}
