import type { FileKind, WorkbenchEvent } from './contract';

export interface Target {
  /** The path to propose. */
  readonly file: string;
  readonly extension: string;
}

export interface Status {
  readonly name: string;
  readonly file?: string;
  readonly unsaved: boolean;
}

/** What the workbench needs of the desktop. A dialog that is dismissed gives nothing. */
export interface Shell {
  chooseFile(kind: FileKind, folder: string | undefined): Promise<string | undefined>;
  chooseTarget(target: Target): Promise<string | undefined>;
  /** The file changed on disk since it was opened or saved. */
  resolveConflict(file: string): Promise<'overwrite' | 'save-as' | undefined>;
  copyText(text: string): void | Promise<void>;
  copyImage(png: Uint8Array): void | Promise<void>;
  showStatus(status: Status): void;
  recentChanged(): void;
  close(): void;
  emit(event: WorkbenchEvent): void;
}
