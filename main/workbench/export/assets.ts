import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

/** A file of an installed package. */
export function readAsset(path: string): Buffer {
  return readFileSync(createRequire(__filename).resolve(path));
}
