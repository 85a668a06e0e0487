import type { FileEntry } from '../../main/workbench/contract';
import { newId } from '../../solver/project/empty';
import { fromBytes, toBytes } from '../../solver/project/file/encoding';
import type { Project, StoredResult } from '../../solver/project/project';

export interface Draft {
  readonly name: string;
  readonly project: Project;
}

interface Edits {
  readonly id: string;
  readonly name: string;
  readonly time: number;
  readonly bytes: Uint8Array;
}

/** Results are large and change seldom, so they are stored apart from the edits. */
const STORES = ['edits', 'results'];

function settled<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** Unsaved work in the browser's own storage: a draft for this page, beside those that closed pages left. */
export class Drafts {
  private readonly id = newId();
  private database: Promise<IDBDatabase> | undefined;
  private storedResults: StoredResult[] | undefined;

  constructor() {
    // The lock ends with the page, however that ends, and so tells a living page's draft from an abandoned one.
    void navigator.locks.request(this.id, () => new Promise(() => undefined));
  }

  private async store(name: string, mode: IDBTransactionMode): Promise<IDBObjectStore> {
    if (!this.database) {
      const request = indexedDB.open('slowfold-drafts');
      request.onupgradeneeded = () => STORES.forEach((store) => request.result.createObjectStore(store));
      this.database = settled(request);
    }
    return (await this.database).transaction(name, mode).objectStore(name);
  }

  private async change(name: string, work: (store: IDBObjectStore) => void): Promise<void> {
    const store = await this.store(name, 'readwrite');
    await new Promise((resolve, reject) => {
      store.transaction.oncomplete = resolve;
      store.transaction.onabort = () => reject(store.transaction.error);
      work(store);
    });
  }

  /** Makes the storage hold this draft, or none. */
  async keep(draft: Draft | undefined): Promise<void> {
    const fresh = draft?.project.results !== this.storedResults;
    this.storedResults = draft?.project.results;
    if (!draft) return this.discard(this.id);
    const { results, ...rest } = draft.project;
    const edits: Edits = { id: this.id, name: draft.name, time: Date.now(), bytes: toBytes(rest) };
    await Promise.all([
      this.change('edits', (store) => store.put(edits, this.id)),
      fresh && this.change('results', (store) => store.put(toBytes(results), this.id)),
    ]);
  }

  async discard(id: string): Promise<void> {
    await Promise.all(STORES.map((name) => this.change(name, (store) => store.delete(id))));
  }

  async recoverable(): Promise<FileEntry[]> {
    const living = new Set((await navigator.locks.query()).held?.map((lock) => lock.name));
    const all: Edits[] = await settled((await this.store('edits', 'readonly')).getAll());
    const when = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
    return all
      .filter(({ id }) => !living.has(id))
      .sort((a, b) => b.time - a.time)
      .map(({ id, name, time }) => ({ id, name, detail: when.format(time) }));
  }

  async recover(id: string): Promise<Draft | undefined> {
    const edits: Edits | undefined = await settled((await this.store('edits', 'readonly')).get(id));
    const results: Uint8Array | undefined = await settled((await this.store('results', 'readonly')).get(id));
    if (!edits) return undefined;
    const project = {
      ...(fromBytes(edits.bytes) as Project),
      results: results ? (fromBytes(results) as StoredResult[]) : [],
    };
    return { name: edits.name, project };
  }
}
