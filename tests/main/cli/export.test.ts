import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packProject } from '../../../solver/project/file/pack';
import { DECAY, sampleProject } from '../../solver/project/samples';
import { slowfold } from '../../support/cli';
import { scratchFolder } from '../../support/scratch';

test('every format is written without a display', () => {
  const { at, write } = scratchFolder();
  const args = ['run', write('study.json', DECAY), '--export', at('a', 'b'), '--format', 'svg,png,pdf,csv,tex,html'];
  expect(slowfold(args, { env: { ...process.env, DISPLAY: '' } }).status).toBe(0);
  const marks = { svg: '<svg', png: 'IHDR', pdf: '%PDF-', csv: 'value.y', tex: '\\toprule', html: '<svg' };
  for (const [format, mark] of Object.entries(marks)) {
    const name = format === 'html' ? 'report.html' : `solution.${format}`;
    expect(readFileSync(at('a', 'b', name), 'latin1')).toContain(mark);
  }
});

test("a stranger's names stay inside the folder, overwrite nothing of each other, and do not steer the terminal", () => {
  const { folder, at, write } = scratchFolder();
  const project = sampleProject();
  project.document.studies.forEach((study, i) => (study.name = [`../../Up\x1b[2J`, '/up 2j'][i]));
  for (const { result } of project.results) {
    result.tables = { '../table': result.tables.solution, '..\\TABLE': result.tables.solution };
    result.figures = [{ ...result.figures[0], id: at('figure') }];
  }
  const { status, stdout } = slowfold(['show', write('sent.slowfold', packProject(project)), '--export', at('a', 'b')]);
  expect(status).toBe(0);
  expect(stdout).not.toContain('\x1b');
  expect([readdirSync(folder).sort(), readdirSync(at('a'))]).toEqual([['a', 'sent.slowfold'], ['b']]);
  expect(new Set(readdirSync(at('a', 'b')).map((name) => name.toLowerCase())).size).toBe(6);
});

test.skipIf(process.platform === 'win32')('a link in the folder is not followed out of it', () => {
  const { at, write } = scratchFolder();
  mkdirSync(at('out'));
  symlinkSync(write('precious', 'mine'), at('out', 'solution.csv'));
  expect(slowfold(['run', write('study.json', DECAY), '--export', at('out'), '--format', 'csv']).status).toBe(0);
  expect(readFileSync(at('precious'), 'utf8')).toBe('mine');
});

test('the edits to a figure are in its export', () => {
  const { at, write } = scratchFolder();
  const project = sampleProject();
  project.document.studies[0].figureEdits.figure = { title: 'Retitled' };
  slowfold(['show', write('a.slowfold', packProject(project)), '--export', at('out'), '--format', 'svg']);
  expect(readFileSync(at('out', 'Trajectory-figure.svg'), 'utf8')).toContain('Retitled');
});
