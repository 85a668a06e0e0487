import { expect, test } from 'vitest';
import { keysOf, KINDS } from '../../renderer/study/kinds';
import { studyLike } from '../../renderer/study/new-study';
import { documentFromStudies, studyInput } from '../../solver/project';
import { runStudy } from '../../solver/studies/run';
import { STUDY_SCHEMAS } from '../../solver/studies/schema';

test.each(Object.keys(STUDY_SCHEMAS))('the form of a %s study has every field of its schema', (kind) => {
  expect([...keysOf(KINDS[kind]), 'name', 'notes'].sort()).toEqual(Object.keys(STUDY_SCHEMAS[kind].shape).sort());
});

const before = [
  { method: 'radau', steps: { rtol: 1e-6 } },
  { method: 'bdf-2', steps: { pattern: [1, 2], count: 12 } },
  { method: { A: [[1]], b: [1] }, steps: { h: 0.1 } },
];

test.each(Object.keys(STUDY_SCHEMAS))('a new %s study runs, whatever study it carries on from', (kind) => {
  for (const fields of before) {
    const document = documentFromStudies({
      studies: [
        {
          kind: 'trajectory',
          problem: "param eps = 1e-3\nx' = -y\neps * y' = x - y\nx(0) = 1\ny(0) = 1\nt = 0 .. 1",
          ...fields,
        },
      ],
    });
    const [like] = document.studies;
    const result = runStudy(studyInput(document, studyLike(document, kind, like.problemId, like)));
    expect(result.failure).toBeUndefined();
    expect(result.figures.length).toBeGreaterThan(0);
  }
});
