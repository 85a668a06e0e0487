import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { InputError } from '../../../solver/input/errors';
import { packProject } from '../../../solver/project/file/pack';
import { refuseNewerFormat } from '../../../solver/project/file/unpack';
import type { Project } from '../../../solver/project/project';
import { fileFault } from '../faults';
import { readBytes, removeAbandoned, writeAtomically } from './disk';

const CHUNK = 2 ** 24;

/** Stands for a file's content. Times would not do: syncing touches them, and a quick change may leave them equal. */
export function stampOf(bytes: Uint8Array): string {
  const hash = createHash('sha256');
  for (let at = 0; at < bytes.length; at += CHUNK) hash.update(bytes.subarray(at, at + CHUNK));
  return hash.digest('hex');
}

/** The stamp of the file as it is now, or nothing if it cannot be read. */
export async function stampOnDisk(file: string): Promise<string | undefined> {
  const hash = createHash('sha256');
  try {
    for await (const chunk of createReadStream(file, { highWaterMark: 2 ** 20 })) hash.update(chunk as Buffer);
    return hash.digest('hex');
  } catch {
    return undefined;
  }
}

/** Throws unless a project may take this file's place. */
export async function checkReplaceable(file: string): Promise<void> {
  if (!(await stat(file).catch(() => undefined))?.isFile()) return;
  const bytes = readBytes(file);
  try {
    refuseNewerFormat(bytes);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw fileFault(`${file} is not overwritten: ${error.reason}. Save under another name.`);
  }
}

/** Returns the new file's stamp. */
export async function writeProject(file: string, project: Project): Promise<string> {
  const bytes = packProject(project);
  await checkReplaceable(file);
  await writeAtomically(file, bytes);
  await removeAbandoned(path.dirname(file)).catch(() => undefined);
  return stampOf(bytes);
}
