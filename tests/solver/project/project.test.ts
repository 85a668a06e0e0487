import fc from 'fast-check';
import { expect, test } from 'vitest';
import { currentResult, documentFromStudies, fingerprint, studyInput } from '../../../solver/project';
import { fileName, fileStem } from '../../../solver/project/file-name';
import { joinProjects } from '../../../solver/project/join';
import { DECAY, sampleProject } from './samples';

test('studies share equal problems and schedules, and come back as the same computation', () => {
  const compareSteps = [{ name: 'Fine', steps: { count: 8 } }];
  const studies = [
    DECAY,
    { ...DECAY, name: 'Both', stepsName: 'Coarse', compareSteps },
    { kind: 'method', method: 'bdf-2' },
  ];
  const document = documentFromStudies({ studies });
  expect(document.problems).toHaveLength(1);
  expect(document.schedules.map(({ name }) => name)).toEqual(['4 even steps', 'Coarse', 'Fine']);
  expect(document.studies.map((study) => fingerprint(studyInput(document, study)))).toEqual(studies.map(fingerprint));
});

test('a result turns stale with its problem, but not with a name', () => {
  const project = sampleProject();
  const [study] = project.document.studies;
  study.name = project.document.problems[0].name = 'Renamed';
  expect(currentResult(project, study).stale).toBe(false);
  project.document.problems[0].text += '\nparam c = 2';
  expect(currentResult(project, study).stale).toBe(true);
});

test('a study whose problem is gone says so', () => {
  const { document } = sampleProject();
  expect(() => studyInput({ ...document, problems: [] }, document.studies[0])).toThrow('no longer in the project');
});

test('copies of one project are joined without mixing their items', () => {
  const first = sampleProject();
  const second = structuredClone(first);
  second.document.problems[0].text = 'changed';
  const joined = joinProjects([first, second]);
  expect(joined.document.studies.map((study) => currentResult(joined, study).stale)).toEqual([
    false,
    false,
    true,
    true,
  ]);
});

test('a name for a file keeps what is legible', () => {
  expect(fileName('Van der Pol, ε = 0.01', 'svg')).toBe('Van-der-Pol-ε-0.01.svg');
  expect(fileName('../../.bashrc', 'csv')).toBe('bashrc.csv');
  expect(fileName('nul', 'csv')).toBe('_nul.csv');
  expect(fileName('???', 'csv')).toBe('Untitled.csv');
});

test('no text makes a name for a file that is a path, hidden, or too long', () => {
  const piece = fc.oneof(fc.constantFrom('..', '/', '\\', '1.1', ':', '\0', '-'), fc.string({ unit: 'binary' }));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 40, size: 'max' }), (pieces) => {
      const stem = fileStem(pieces.join(''), 'x');
      expect(stem).toMatch(/^[^-./\\:\0][^/\\:\0]*$/);
      expect(Buffer.byteLength(stem)).toBeLessThanOrEqual(101);
    }),
    { seed: 8 },
  );
});
