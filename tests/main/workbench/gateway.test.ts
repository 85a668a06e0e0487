import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import type { Handlers, RequestName } from '../../../main/workbench/contract';
import { dispatch } from '../../../main/workbench/gateway';
import { DECAY, sampleProject } from '../../solver/project/samples';

const project = sampleProject();
const job = { kind: 'table', format: 'csv', table: { t: Float64Array.of(1) } };

const SOUND: Record<RequestName, object | undefined> = {
  startup: undefined,
  runStudy: { runId: 'a', study: DECAY },
  cancelStudy: { runId: 'a' },
  chooseFile: { kind: 'steps' },
  readDropped: { name: 'a.csv', bytes: new Uint8Array(1) },
  openEntry: { id: 'a' },
  discardRecoverable: { id: 'a' },
  newProject: undefined,
  saveProject: { project, saveAs: true },
  setUnsaved: { unsaved: true },
  autosave: project,
  closeWindow: undefined,
  renderExport: job,
  saveExport: { job, name: 'a' },
  copyExport: job,
};

test.each(Object.entries(SOUND))('%s reaches its handler only with a sound payload', async (name, sound) => {
  const handler = vi.fn(() => 'done');
  const send = (payload: unknown) => dispatch({ [name]: handler }, name, () => payload);
  const strays = fc
    .sample(fc.anything(), { seed: 8, numRuns: 50 })
    .filter((value) => value !== null && value !== undefined);
  const spoilt = Object.keys(sound ?? {}).map((key) => ({ ...sound, [key]: 7 }));
  for (const payload of [...strays, ...spoilt]) expect(await send(payload)).toMatchObject({ fault: { kind: 'input' } });
  expect(handler).not.toHaveBeenCalled();
  expect(await send(sound)).toEqual({ ok: true, value: 'done' });
});

test.each(['constructor', '__proto__', 'toString', 'readFile', 7, undefined])('%s is no request', async (name) => {
  expect(await dispatch({}, name, () => null)).toMatchObject({ fault: { message: 'there is no such request' } });
});

test('a path cannot be slipped into a save', async () => {
  const handlers: Partial<Handlers> = { saveProject: () => ({ name: 'saved' }) };
  const outcome = await dispatch(handlers, 'saveProject', () => ({ ...SOUND.saveProject, file: 'elsewhere' }));
  expect(outcome).toMatchObject({ fault: { message: expect.stringMatching('malformed') } });
});
