import path from 'node:path';
import { emptyProject } from '../../solver/project/empty';
import { fileName } from '../../solver/project/file-name';
import { PROJECT_EXTENSION } from '../../solver/project/file/layout';
import type { Project } from '../../solver/project/project';
import type { Autosave, Work } from './autosave';
import type { Opened } from './contract';
import { cancelled } from './faults';
import { stampOnDisk, writeProject } from './files/project-file';
import type { Shell } from './shell';

const UNTITLED = 'Untitled';

/** The project in the window: which file it belongs to, and a copy that outlives the window. */
export class Session {
  private work: Work | undefined;
  /** As it was opened or last saved: what the window holds whenever it has no unsaved changes. */
  private clean: Work | undefined;
  private isUnsaved = false;
  private saving: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly shell: Shell,
    private readonly autosave: Autosave,
  ) {}

  get unsaved(): boolean {
    return this.isUnsaved;
  }

  get file(): string | undefined {
    return this.work?.origin?.file;
  }

  /** What a new window should show in place of one that is lost. */
  held(): Opened | undefined {
    if (!this.work) return undefined;
    return { kind: 'project', name: this.work.name, project: this.work.project, unsaved: this.unsaved, warnings: [] };
  }

  private update(work: Work | undefined): Promise<void> {
    this.work = work;
    this.shell.showStatus({ name: work?.name ?? UNTITLED, file: this.file, unsaved: this.unsaved });
    return this.autosave.keep(this.unsaved ? work : undefined);
  }

  private withProject(project: Project): Work {
    const origin = this.work?.origin;
    const name = origin ? path.basename(origin.file) : project.document.title || (this.work?.name ?? UNTITLED);
    return { name, origin, project };
  }

  /** Turns to other work. A save that is under way still belongs to the old. */
  async begin(work?: Work): Promise<void> {
    await this.saving;
    this.clean = work;
    await this.update(work).catch(() => undefined);
  }

  setUnsaved(unsaved: boolean): Promise<void> {
    this.isUnsaved = unsaved;
    return this.update(unsaved ? this.work : this.clean);
  }

  edited({ results, ...rest }: Omit<Project, 'results'> & Partial<Pick<Project, 'results'>>): Promise<void> {
    return this.update(
      this.withProject({ ...rest, results: results ?? (this.work?.project ?? emptyProject()).results }),
    );
  }

  /** Returns the file's path. Saves take turns, so that each sees the stamp that the one before left. */
  save(project: Project, saveAs: boolean, folder: string): Promise<string> {
    this.work = this.withProject(project);
    const saved = this.saving.then(async () => {
      const file = await this.chooseDestination(saveAs, folder);
      const stamp = await writeProject(file, project);
      this.clean = { name: path.basename(file), origin: { file, stamp }, project };
      // The window may have sent later edits meanwhile.
      await this.update({ ...this.clean, project: this.work?.project ?? project }).catch(() => undefined);
      return file;
    });
    this.saving = saved.catch(() => undefined);
    return saved;
  }

  private async chooseDestination(saveAs: boolean, folder: string): Promise<string> {
    const origin = this.work?.origin;
    if (origin && !saveAs) {
      const stamp = await stampOnDisk(origin.file);
      if (stamp === undefined || stamp === origin.stamp) return origin.file;
      const answer = await this.shell.resolveConflict(origin.file);
      if (!answer) throw cancelled();
      if (answer === 'overwrite') return origin.file;
    }
    const extension = PROJECT_EXTENSION.slice(1);
    const proposal = origin?.file ?? path.join(folder, fileName(this.work?.name ?? UNTITLED, extension));
    const file = await this.shell.chooseTarget({ file: proposal, extension });
    if (!file) throw cancelled();
    return file;
  }

  /** The window closes for good, and the user has had the chance to save. */
  async end(): Promise<void> {
    await this.saving;
    this.isUnsaved = false;
    await this.autosave.keep(undefined).catch(() => undefined);
  }
}
