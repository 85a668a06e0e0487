import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { Pool } from '../../../main/workbench/pool';
import type { Shell } from '../../../main/workbench/shell';
import { Workbench } from '../../../main/workbench/workbench';
import { packProject } from '../../../solver/project/file/pack';
import { unpackProject } from '../../../solver/project/file/unpack';
import { DECAY, sampleProject } from '../../solver/project/samples';
import { scratchFolder } from '../../support/scratch';

const pool = new Pool({ warm: 0 });
afterAll(() => pool.close());

const titleIn = (file: string) => unpackProject(readFileSync(file)).project.document.title;
const [first, edited] = [sampleProject('First'), sampleProject('Edited')];

/** A workbench whose dialogs are mocks. A second launch in one folder is a launch after a kill. */
async function launch(scratch = scratchFolder()) {
  const shell = {
    chooseFile: vi.fn<Shell['chooseFile']>(),
    chooseTarget: vi.fn<Shell['chooseTarget']>(async ({ file }) => file),
    resolveConflict: vi.fn<Shell['resolveConflict']>(),
    copyText: vi.fn(),
    copyImage: vi.fn(),
    showStatus: vi.fn(),
    recentChanged: vi.fn(),
    close: vi.fn(),
    emit: vi.fn(),
  };
  const workbench = new Workbench({ shell, pool, home: scratch.at('home'), documents: scratch.folder });
  const { handlers } = workbench;
  const startup = await handlers.startup();
  async function open(file: string) {
    shell.chooseFile.mockResolvedValueOnce(file);
    return handlers.chooseFile({ kind: 'project' });
  }
  async function edit() {
    await handlers.setUnsaved({ unsaved: true });
    await handlers.autosave(edited);
  }
  const save = async () => handlers.saveProject({ project: edited, saveAs: false });
  return { ...scratch, scratch, shell, workbench, handlers, startup, open, edit, save };
}

async function launchWithProject() {
  const session = await launch();
  const file = session.write('work.slowfold', packProject(first));
  await session.open(file);
  return { ...session, file };
}

describe('saving', () => {
  test('asks where only the first time, and the file is recent at the next launch', async () => {
    const { save, shell, scratch, at } = await launch();
    await Promise.all([save(), save()]);
    expect(shell.chooseTarget).toHaveBeenCalledOnce();
    expect(titleIn(at('Edited.slowfold'))).toBe('Edited');
    const next = await launch(scratch);
    expect(await next.handlers.openEntry(next.startup.recent[0])).toMatchObject({ project: edited, unsaved: false });
  });

  test('over a file that changed on disk happens only on request', async () => {
    const { file, write, save, shell, at } = await launchWithProject();
    write('work.slowfold', packProject(sampleProject('Theirs')));
    await expect(save()).rejects.toThrow('Cancelled');
    shell.resolveConflict.mockResolvedValueOnce('save-as');
    shell.chooseTarget.mockResolvedValueOnce(at('mine.slowfold'));
    await save();
    expect([titleIn(file), titleIn(at('mine.slowfold'))]).toEqual(['Theirs', 'Edited']);

    write('mine.slowfold', packProject(sampleProject('Theirs')));
    shell.resolveConflict.mockResolvedValueOnce('overwrite');
    await save();
    expect(titleIn(at('mine.slowfold'))).toBe('Edited');
  });

  test('a new or a rescued project does not go to the file that was opened', async () => {
    const { file, handlers, save, open, write } = await launchWithProject();
    await handlers.newProject();
    await save();
    expect(titleIn(file)).toBe('First');
    const cut = write('cut.slowfold', packProject(first).subarray(0, -900));
    expect(await open(cut)).toMatchObject({ unsaved: true, project: { document: first.document } });
    await save();
    expect(titleIn(cut)).toBe('First');
  });
});

describe('unsaved work', () => {
  test('is offered after a kill, with its results, and still belongs to its file', async () => {
    const { edit, handlers, scratch, file } = await launchWithProject();
    await edit();
    await handlers.autosave({ document: edited.document, view: { later: true } });
    const next = await launch(scratch);
    expect(next.startup.recoverable).toMatchObject([{ name: 'work.slowfold' }]);
    const opened = await next.handlers.openEntry(next.startup.recoverable[0]);
    expect(opened).toMatchObject({ project: { ...edited, view: { later: true } }, unsaved: true });
    expect((await launch(scratch)).startup.recoverable).toHaveLength(1);
    await next.save();
    await next.handlers.setUnsaved({ unsaved: false });
    expect(titleIn(file)).toBe('Edited');
    expect((await launch(scratch)).startup.recoverable).toEqual([]);
  });

  test('makes closing ask the window, and goes when the user lets it', async () => {
    const { edit, workbench, handlers, shell, scratch } = await launch();
    await edit();
    await workbench.askToClose();
    expect(shell.emit).toHaveBeenCalledWith({ type: 'command', command: 'close' });
    expect(shell.close).not.toHaveBeenCalled();
    await handlers.closeWindow();
    expect(shell.close).toHaveBeenCalled();
    expect((await launch(scratch)).startup.recoverable).toEqual([]);
  });

  test('is handed to the page that follows a crashed one, but is set aside if that crashes too', async () => {
    const { edit, workbench, handlers } = await launch();
    await edit();
    await workbench.windowLost();
    await handlers.setUnsaved({ unsaved: false });
    expect((await handlers.startup()).opened).toMatchObject({ value: { project: edited, unsaved: true } });
    await workbench.windowLost();
    expect(await handlers.startup()).toMatchObject({ opened: undefined, recoverable: [{ name: 'Edited' }] });
  });

  test('that was undone does not come back after a crash', async () => {
    const { edit, workbench, handlers } = await launchWithProject();
    await edit();
    await handlers.setUnsaved({ unsaved: false });
    await workbench.windowLost();
    expect((await handlers.startup()).opened).toMatchObject({ value: { project: first, unsaved: false } });
  });

  test('that cannot be kept is reported, and can still be saved', async () => {
    const { edit, save, write, at } = await launch();
    write('home', 'a file in the way');
    await expect(edit()).rejects.toThrow('Unsaved work cannot be kept');
    await save();
    expect(titleIn(at('Edited.slowfold'))).toBe('Edited');
  });
});

describe("a stranger's file", () => {
  test('as an id reaches nothing', async () => {
    const { handlers, file, edit } = await launchWithProject();
    await edit();
    for (const id of [file, '..', '../..', '.']) {
      await expect(handlers.openEntry({ id })).rejects.toThrow('no longer there');
      await handlers.discardRecoverable({ id });
    }
    expect(existsSync(file)).toBe(true);
  });

  test('as a project reads no other file', async () => {
    const { handlers, write } = await launch();
    const file = write('private.ivp', DECAY.problem.join('\n'));
    const steps = { file: write('private.csv', 'h\n0.5') };
    for (const study of [
      { ...DECAY, problem: { file } },
      { ...DECAY, steps },
    ]) {
      await expect(handlers.runStudy({ runId: 'a', study })).rejects.toThrow(/file/);
    }
  });

  test('as a study reads within its own folder only', async () => {
    const { open, write, at } = await launch();
    mkdirSync(at('sent'));
    for (const name of ['private.ivp', 'sent/own.ivp']) write(name, DECAY.problem.join('\n'));
    const naming = (file: string) => open(write('sent/study.json', { ...DECAY, problem: { file } }));
    expect(await naming('own.ivp')).toMatchObject({ project: { document: { problems: [{ name: 'own' }] } } });
    for (const file of ['../private.ivp', at('private.ivp')]) await expect(naming(file)).rejects.toThrow('outside');
    if (process.platform === 'win32') return;
    symlinkSync(at('private.ivp'), at('sent/link.ivp'));
    await expect(naming('link.ivp')).rejects.toThrow('outside');
  });

  test('cannot steer where an export is proposed', async () => {
    const { handlers, at } = await launch();
    const job = { kind: 'table', format: 'csv', table: { t: Float64Array.of(0.5) } } as const;
    await handlers.saveExport({ job, name: '../../up' });
    expect(readFileSync(at('up.csv'), 'utf8')).toMatch(/t\s+0.5/);
  });
});
