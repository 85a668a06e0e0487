import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import * as z from 'zod';
import { emptyProject, newId } from '../../solver/project/empty';
import { packProject } from '../../solver/project/file/pack';
import { unpackProject } from '../../solver/project/file/unpack';
import type { Project, StoredResult } from '../../solver/project/project';
import type { FileEntry } from './contract';
import { fileFault } from './faults';
import { describeCause, readBytes, writeAtomically } from './files/disk';

const labelSchema = z.object({
  name: z.string(),
  /** The file that the work belongs to, and its stamp when it was last read or written. */
  origin: z.object({ file: z.string(), stamp: z.string() }).optional(),
});

export type Work = z.infer<typeof labelSchema> & { readonly project: Project };

/** Results are large and change seldom, so an edit does not write them again. */
const EDITS = 'edits.slowfold';
const RESULTS = 'results.slowfold';
const LABEL = 'label.json';

/** Unsaved work on disk: a folder for this launch, beside those that earlier launches left. */
export class Autosave {
  private id = newId();
  private wanted: Work | undefined;
  private written: Work | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly root: string) {}

  /** Makes the disk hold this work, or none. Calls that pile up behind a slow disk cost one write together. */
  keep(work: Work | undefined): Promise<void> {
    this.wanted = work;
    const done = this.queue.then(() => this.catchUp());
    this.queue = done.catch(() => undefined);
    return done;
  }

  private async catchUp(): Promise<void> {
    const { wanted, written } = this;
    const folder = path.join(this.root, this.id);
    if (!wanted) {
      this.written = undefined;
      if (!existsSync(folder)) return;
      return rm(folder, { recursive: true, force: true });
    }
    if (wanted === written) return;
    const { project, ...label } = wanted;
    await mkdir(folder, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
      throw fileFault(`Unsaved work cannot be kept in ${this.root}: ${describeCause(error)}.`);
    });
    await writeAtomically(path.join(folder, EDITS), packProject({ ...project, results: [] }));
    await writeAtomically(path.join(folder, LABEL), new TextEncoder().encode(JSON.stringify(label)));
    if (project.results !== written?.project.results) {
      await writeAtomically(path.join(folder, RESULTS), packProject({ ...emptyProject(), results: project.results }));
    }
    this.written = wanted;
  }

  /** Leaves what is kept now to be offered like an earlier launch's work. */
  async setAside(): Promise<void> {
    await this.queue;
    this.id = newId();
    this.wanted = this.written = undefined;
  }

  private async readLabel(id: string): Promise<z.infer<typeof labelSchema>> {
    try {
      return labelSchema.parse(JSON.parse(await readFile(path.join(this.root, id, LABEL), 'utf8')));
    } catch {
      return { name: 'Untitled' };
    }
  }

  /** What other launches left, newest first. */
  async recoverable(): Promise<FileEntry[]> {
    const found: (FileEntry & { time: number })[] = [];
    for (const id of await readdir(this.root).catch(() => [])) {
      const edits = id !== this.id && (await stat(path.join(this.root, id, EDITS)).catch(() => undefined));
      if (!edits) continue;
      const detail = edits.mtime.toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
      found.push({ id, name: (await this.readLabel(id)).name, detail, time: edits.mtimeMs });
    }
    return found.sort((a, b) => b.time - a.time).map(({ id, name, detail }) => ({ id, name, detail }));
  }

  private async isRecoverable(id: string): Promise<boolean> {
    return (await this.recoverable()).some((entry) => entry.id === id);
  }

  async recover(id: string): Promise<Work | undefined> {
    if (!(await this.isRecoverable(id))) return undefined;
    const read = (name: string): Project => unpackProject(readBytes(path.join(this.root, id, name))).project;
    const project = read(EDITS);
    let results: StoredResult[];
    try {
      results = read(RESULTS).results;
    } catch {
      results = []; // The launch ended before it wrote any.
    }
    return { ...(await this.readLabel(id)), project: { ...project, results } };
  }

  async discard(id: string): Promise<void> {
    if (await this.isRecoverable(id)) await rm(path.join(this.root, id), { recursive: true, force: true });
  }
}
