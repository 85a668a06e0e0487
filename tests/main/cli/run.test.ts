import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { packProject } from '../../../solver/project/file/pack';
import { unpackProject } from '../../../solver/project/file/unpack';
import { DECAY, sampleProject } from '../../solver/project/samples';
import { slowfold } from '../../support/cli';
import { scratchFolder } from '../../support/scratch';

const runInput = (study: object, ...flags: string[]) =>
  slowfold(['run', '-', ...flags], { input: JSON.stringify(study) });
const closeTo = (numbers: number[]) => numbers.map((number) => expect.closeTo(number, 14));
const EULER = closeTo([1, 0.8, 0.64, 0.512, 0.4096]);

describe('run', () => {
  test('prints tables for people, and JSON for programs', () => {
    expect(runInput(DECAY)).toMatchObject({
      status: 0,
      stderr: '',
      stdout: expect.stringMatching(/value\.y[^]*0\.4096/),
    });
    expect(JSON.parse(runInput(DECAY, '--json').stdout)).toMatchObject({
      tables: { solution: { 'value.y': EULER } },
      warnings: [],
    });
  });

  test('prints every row of a long table', () => {
    const { t } = JSON.parse(runInput({ ...DECAY, steps: { count: 2 ** 17 } }, '--json').stdout).tables.solution;
    expect([t.length, t[2 ** 16], t.at(-1)]).toEqual([2 ** 17 + 1, 0.5, 1]);
  });

  test('finds the files that a study names beside it, however they were saved', () => {
    const { write } = scratchFolder();
    const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
    write('decay.ivp', utf16(DECAY.problem.join('\r\n')));
    write('steps.csv', 'n;H\r\n1;0,25\r\n2;0,25\r\n3;0,25\r\n4;0,25\r\n');
    const study = { ...DECAY, problem: { file: 'decay.ivp' }, steps: { file: 'steps.csv' } };
    const { stdout } = slowfold(['run', write('study.json', utf16(JSON.stringify(study))), '--json']);
    expect(JSON.parse(stdout).tables.solution['value.y']).toEqual(EULER);
  });

  test('goes on after a study that is at fault, which keeps its place in the array', () => {
    const { status, stdout, stderr } = runInput({ studies: [{ ...DECAY, problem: "y' = 2y" }, DECAY] }, '--json');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/study 1: .*line 1/)]);
    expect(JSON.parse(stdout)).toMatchObject([
      { failure: expect.any(String) },
      { tables: { solution: { 'value.y': EULER } } },
    ]);
  });

  test('exits with 1, and the rows so far, when the computation fails', () => {
    const blowUp = { ...DECAY, problem: "y' = y^2\ny(0) = 1\nt = 0 .. 2", steps: { count: 40 } };
    const { status, stdout, stderr } = runInput(blowUp, '--json');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/t = 0\.\d/)]);
    expect(JSON.parse(stdout).tables.solution.t.length).toBeGreaterThan(10);
  });
});

test.each([
  [['run', 'missing.json'], /missing.json: cannot be read/],
  [['run', '.'], /it is a folder/],
  [['run', 'broken.json'], /broken.json, line 2/],
  [['run', 'unknown.json'], /unknown.json.*stepz/],
  [['run', 'decay.ivp'], /this is a problem; to run it/],
  [['run', 'study.json', '--format', 'svg'], /--format needs --export/],
  [['run', 'study.json', '--export', 'out', '--format', 'gif'], /formats are svg/],
  [['run', 'study.json', '--export', 'study.json'], /cannot be made/],
  [['run', 'study.json', '--save', 'no/where.slowfold'], /there is no folder no/],
  [['run', 'study.json', '--save', '.'], /is a folder/],
  [['import', 'model.ode', '-o', 'model.ode'], /goes in an .ivp file/],
  [['show', 'study.json'], /not a Slowfold project/],
  [['open', '--no-launch', 'broken.json'], /broken.json, line 2/],
  [['frobnicate'], /unknown command/],
])('%j exits with 2, and names the cause', (args, cause) => {
  const { folder, write } = scratchFolder();
  write('study.json', DECAY);
  write('unknown.json', { ...DECAY, stepz: 1 });
  write('broken.json', '{\n"kind" "trajectory"}');
  write('decay.ivp', DECAY.problem.join('\n'));
  const { status, stdout, stderr } = slowfold(args, { cwd: folder });
  expect({ status, stdout, stderr }).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(cause) });
  expect(stderr).not.toMatch(/^\s+at /m);
});

describe('projects', () => {
  test('what is saved is shown again to the digit, and runs again to the same', () => {
    const { at } = scratchFolder();
    const ran = runInput([DECAY, { ...DECAY, method: 'gauss-2' }], '--json', '--save', at('both'));
    const expected = { status: 0, stdout: ran.stdout, stderr: '' };
    expect(slowfold(['show', at('both.slowfold'), '--json'])).toMatchObject(expected);
    expect(slowfold(['run', at('both.slowfold'), '--json'])).toMatchObject(expected);
  });

  test('show computes nothing, and says what is stale or missing', () => {
    const project = sampleProject();
    project.document.studies[0].fields.until = 2;
    project.results.pop();
    const { stdout } = slowfold(['show', scratchFolder().write('a.slowfold', packProject(project)), '--json']);
    expect(JSON.parse(stdout)).toMatchObject([
      { values: { steps: 50 }, warnings: [expect.stringMatching('stale')] },
      { tables: {}, warnings: [expect.stringMatching('No result')] },
    ]);
  });

  test('a damaged project is mended by running it, with its view and notes', () => {
    const { write, at } = scratchFolder();
    const project = sampleProject();
    const cut = write('cut.slowfold', packProject(project).subarray(0, -900));
    expect(slowfold(['show', cut])).toMatchObject({ status: 2, stderr: expect.stringMatching('rescued') });
    expect(slowfold(['run', cut, '--save', at('mended.slowfold')]).status).toBe(0);
    const mended = unpackProject(readFileSync(at('mended.slowfold')));
    expect(mended).toMatchObject({ damage: [], project: { ...project, results: { length: 2 } } });
    expect(readdirSync(path.dirname(cut))).toHaveLength(2);
  });
});

test('import writes problem text that runs', () => {
  const { write, at } = scratchFolder();
  const model = write('decay.ode', "par k=1\ny'=-k*y\ninit y=1\n@ total=1\ndone\n");
  expect(slowfold(['import', model, '-o', at('decay.ivp')]).status).toBe(0);
  const { stdout } = runInput({ ...DECAY, problem: { file: at('decay.ivp') } }, '--json');
  expect(JSON.parse(stdout).tables.solution['value.y']).toEqual(EULER);
});
