import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { Opened, Outcome } from '../../main/workbench/contract';
import { LIMITS } from '../../solver/input/limits';
import { emptyProject, type Project, type ProjectDocument } from '../../solver/project';
import type { List } from '../project/items';
import { useDocument } from './document';
import { useItems } from './items';
import { useMessages } from './messages';
import { useResults } from './results';
import { useRuns } from './runs';
import { useShell } from './shell';
import { useView } from './view';
import { useWorkbench } from './workbench';

const MOST_WARNINGS = 5;

/** The project as a whole: beginning, opening, importing into, saving and closing it. */
export const useFiles = defineStore('files', () => {
  const workbench = useWorkbench();
  const { bridge } = workbench;
  const document = useDocument();
  const items = useItems();
  const messages = useMessages();
  const results = useResults();
  const runs = useRuns();
  const shell = useShell();
  const view = useView();

  const fileName = ref<string>();
  /** Counts the projects opened in this window: 0 until there is one. */
  const generation = ref(0);
  const mark = (): { document: ProjectDocument; results: number } => ({
    document: document.current,
    results: results.costlyRevision,
  });
  const saved = shallowRef<ReturnType<typeof mark> | undefined>(mark());

  const unsaved = computed(
    () => saved.value?.document !== document.current || saved.value.results !== results.costlyRevision,
  );
  const title = computed(
    () => document.current.title.trim() || fileName.value?.replace(/\.slowfold$/i, '') || 'Untitled',
  );

  function snapshot(): Project {
    return { document: document.current, results: results.of(document.current.studies), view: view.toJson() };
  }

  function load(project: Project): void {
    document.load(project.document);
    results.load(project.results);
    view.load(project.view);
    runs.reset();
    saved.value = mark();
    fileName.value = undefined;
    generation.value++;
    shell.gallery = false;
  }

  async function save(saveAs = false): Promise<boolean> {
    const saving = mark();
    const written = messages.accept(await bridge.request('saveProject', { project: snapshot(), saveAs }));
    if (!written) return false;
    saved.value = saving;
    fileName.value = written.name;
    messages.notify({ kind: 'info', message: `Saved ${written.name}` });
    return true;
  }

  /** Whether the project may be left: it is saved, or the user lets its changes go. */
  async function mayLeave(): Promise<boolean> {
    if (!unsaved.value) return true;
    const answer = await messages.ask({
      title: 'Save your changes?',
      message: `“${title.value}” has changes that are not saved.`,
      answers: ['Save', 'Discard changes'],
      cancel: true,
    });
    return answer === 'Save' ? save() : answer !== undefined;
  }

  /** Begins a project that belongs to no file, such as an example. */
  async function begin(initial: ProjectDocument, shown: List = 'studies'): Promise<boolean> {
    if (!(await mayLeave())) return false;
    await bridge.request('newProject');
    load({ ...emptyProject(), document: initial });
    view.select(initial[shown].map(({ id }) => ({ list: shown, id })).at(0));
    if (shown === 'problems') shell.cursor = {};
    return true;
  }

  /** Shows the project, so that something can be added to it; at first there is none. */
  async function ensureProject(): Promise<void> {
    if (generation.value === 0) await begin(emptyProject().document);
    shell.gallery = false;
  }

  async function take(outcome: Outcome<Opened>): Promise<void> {
    const opened = messages.accept(outcome);
    if (!opened) return;
    if (opened.kind === 'project') {
      load(opened.project);
      fileName.value = opened.name;
      if (opened.unsaved) saved.value = undefined;
    } else {
      await ensureProject();
      const name = opened.name.replace(/\.\w{1,4}$/, '');
      if (opened.kind === 'problem') items.addSolvedProblem(name, opened.text);
      else items.addSchedule(opened.steps, name);
    }
    const more = opened.warnings.length - MOST_WARNINGS;
    const lines = [...opened.warnings.slice(0, MOST_WARNINGS), ...(more > 0 ? [`… and ${more} more`] : [])];
    if (lines.length > 0) messages.notify({ kind: 'warning', message: lines.join('\n') });
  }

  async function start(): Promise<void> {
    const startup = await workbench.refresh();
    if (!startup?.opened) return;
    await take(startup.opened);
    if (shell.gallery || startup.recoverable.length === 0) return;
    messages.notify({
      kind: 'warning',
      message: 'Slowfold once ended with unsaved work. To get it back, click Examples.',
    });
  }

  async function choose(kind: Opened['kind']): Promise<void> {
    if (kind !== 'project' || (await mayLeave())) await take(await bridge.request('chooseFile', { kind }));
  }

  async function openEntry(id: string): Promise<void> {
    if (await mayLeave()) await take(await bridge.request('openEntry', { id }));
  }

  async function discardRecoverable(id: string): Promise<void> {
    const answer = await messages.ask({
      title: 'Discard the recovered work?',
      message: 'It was never saved, and cannot be brought back.',
      answers: ['Keep', 'Discard'],
    });
    if (answer !== 'Discard') return;
    messages.accept(await bridge.request('discardRecoverable', { id }));
    await workbench.refresh();
  }

  async function drop(file: File): Promise<void> {
    let bytes: Uint8Array;
    try {
      if (file.size > LIMITS.projectBytes) throw new Error('it is too large');
      bytes = new Uint8Array(await file.arrayBuffer());
    } catch (error) {
      return messages.notify({ kind: 'error', message: `${file.name} cannot be read: ${(error as Error).message}` });
    }
    const outcome = await bridge.request('readDropped', { name: file.name, bytes });
    if (outcome.ok && outcome.value.kind === 'project') {
      if (!(await mayLeave())) return;
      // A dropped file has no path, so saving must not go to the file that was open before.
      await bridge.request('newProject');
    }
    await take(outcome);
  }

  async function close(): Promise<void> {
    if (await mayLeave()) await bridge.request('closeWindow');
  }

  return {
    fileName,
    generation,
    unsaved,
    title,
    snapshot,
    save,
    begin,
    ensureProject,
    start,
    choose,
    openEntry,
    discardRecoverable,
    drop,
    close,
  };
});
