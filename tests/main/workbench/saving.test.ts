import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { build } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { describeCause, readBytes } from '../../../main/workbench/files/disk';
import { writeProject } from '../../../main/workbench/files/project-file';
import { packProject } from '../../../solver/project/file/pack';
import { unpackProject } from '../../../solver/project/file/unpack';
import { sampleProject } from '../../solver/project/samples';
import { scratchFolder } from '../../support/scratch';

const outDir = fs.mkdtempSync(path.join(tmpdir(), 'slowfold-saver-'));
const SAVER = path.join(outDir, 'saver.js');
const OLD = Buffer.from(packProject(sampleProject('Old')));

beforeAll(async () => {
  const rolldownOptions = { output: { format: 'cjs' as const, entryFileNames: 'saver.js' } };
  const options = { ssr: path.join(__dirname, 'saver.ts'), outDir, rolldownOptions };
  await build({ configFile: false, logLevel: 'silent', ssr: { noExternal: true }, build: options });
});
afterAll(() => fs.rmSync(outDir, { recursive: true }));

/** Lets a saver finish one save, and kills it at this share of the time that the save took. */
async function killWhileSaving(file: string, share: number) {
  const child = spawn(process.execPath, [SAVER, file, '10000', 'for-ever']);
  const ended = once(child, 'exit');
  const times = [];
  for await (const line of createInterface(child.stdout)) {
    if (line === 'saving' && times.push(performance.now()) === 2) break;
  }
  await new Promise((resolve) => setTimeout(resolve, share * (times[1] - times[0])));
  child.kill('SIGKILL');
  await ended;
  return child.pid;
}

test('a save that is killed, at 100 seeded moments, leaves a whole file', async () => {
  const { folder, write } = scratchFolder();
  const file = write('work.slowfold', OLD);
  for (const moment of fc.sample(fc.noBias(fc.nat(1000)), { seed: 8, numRuns: 100 })) {
    const pid = await killWhileSaving(file, moment / 1000);
    const { project, damage } = unpackProject(fs.readFileSync(file));
    expect([damage, project.document.title, project.results.length]).toEqual([[], `Saved by ${pid}`, 2]);
  }
  // Each kill in the midst of writing has left a temporary file.
  expect(fs.readdirSync(folder).length).toBeGreaterThan(1);
}, 300_000);

test('the temporary files of killed saves are cleared away once they are old', async () => {
  const { folder, at, write } = scratchFolder();
  const [stale, fresh] = ['0', '1'].map((digit) => `.slowfold-${digit.repeat(12)}.tmp`);
  for (const name of [stale, 'mine.tmp']) fs.utimesSync(write(name, 'x'), 0, 0);
  write(fresh, 'x');
  await writeProject(at('work.slowfold'), sampleProject());
  expect(fs.readdirSync(folder).sort()).toEqual([fresh, 'mine.tmp', 'work.slowfold']);
});

test('a project of a newer format is never overwritten', async () => {
  const newer = Buffer.from(zipSync({ 'slowfold.json': strToU8('{"format": "slowfold", "version": 7}') }));
  const file = scratchFolder().write('work.slowfold', newer);
  await expect(writeProject(file, sampleProject())).rejects.toThrow(/not overwritten.*format version 7/);
  expect(fs.readFileSync(file)).toEqual(newer);
});

describe.skipIf(process.platform === 'win32')('on a POSIX system', () => {
  function expectUntouched(file: string) {
    expect(fs.readFileSync(file)).toEqual(OLD);
    expect(fs.readdirSync(path.dirname(file))).toEqual([path.basename(file)]);
  }

  test('a save that runs out of room half-way leaves the old file, and says so', () => {
    const file = scratchFolder().write('work.slowfold', OLD);
    // Under a limit on file sizes the system cuts a write short and fails the next, as on a full disk.
    const limited = ['-c', 'ulimit -f 64; exec "$@"', 'sh', process.execPath, SAVER, file, '10000'];
    expect(String(spawnSync('sh', limited).stdout)).toMatch(/cannot be written: .*larger.*as it was before/);
    expectUntouched(file);
    expect(describeCause({ code: 'ENOSPC' })).toBe('the disk is full');
  });

  test.each([
    ['folder', 0o555, 0o666],
    ['file', 0o777, 0o444],
  ])('a read-only %s is reported, and the old file stays', (_, folderMode, fileMode) => {
    const { folder, write } = scratchFolder();
    const file = write('work.slowfold', OLD);
    fs.chmodSync(file, fileMode);
    fs.chmodSync(folder, folderMode);
    onTestFinished(() => fs.chmodSync(folder, 0o700));
    const { stdout } = spawnSync(process.execPath, [SAVER, file, '10', 'as-nobody']);
    expect(String(stdout)).toMatch(/cannot be written: .*read-only.*as it was before/);
    expectUntouched(file);
  });

  test('a save keeps the mode of the file, and the link to it', async () => {
    const { at, write } = scratchFolder();
    fs.chmodSync(write('real.slowfold', OLD), 0o640);
    fs.symlinkSync(at('real.slowfold'), at('link.slowfold'));
    await writeProject(at('link.slowfold'), sampleProject('New'));
    expect(unpackProject(readBytes(at('real.slowfold'))).project.document.title).toBe('New');
    expect(fs.statSync(at('real.slowfold')).mode & 0o777).toBe(0o640);
  });
});

test('reading stops at the limit', () => {
  const file = scratchFolder().write('large.csv', new Uint8Array(2 ** 20 + 1));
  expect(() => readBytes(file, 2 ** 20)).toThrow(/large.csv: .*limit of 1 MiB/);
});
