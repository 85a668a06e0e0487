import { readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { renderExport } from '../../../main/workbench/export';
import { attempt } from '../../../main/workbench/faults';
import { currentResult, reportJob, studyInput } from '../../../solver/project';
import { unpackProject } from '../../../solver/project/file/unpack';
import { resultToText } from '../../../solver/report/text';
import { runStudy } from '../../../solver/studies/run';

/** Saved from the window, with a study of every kind. It is never written again. */
const bytes = readFileSync(path.join(__dirname, '..', '..', 'fixtures', 'format-1.slowfold'));
const { project, damage } = unpackProject(bytes);
const { studies } = project.document;

test('the sample of format version 1 opens whole, with no result stale', () => {
  expect(damage).toEqual([]);
  expect(new Set(studies.map(({ fields }) => fields.kind)).size).toBe(7);
  expect(studies.map((study) => currentResult(project, study))).toMatchObject(
    Array(8).fill({ stale: false, result: {} }),
  );
  expect(studies[0]).toMatchObject({
    notes: 'Implicit Euler gives (1 + h)^−n.',
    figureEdits: { solution: { title: 'Edited title' } },
  });
  const pinned = project.results.find(({ role }) => role === 'pinned')!;
  expect([...pinned.result.tables.solution['value.y']]).toEqual(
    [0, 1, 2, 3, 4].map((n) => expect.closeTo(1.25 ** -n, 14)),
  );
});

test.each(studies)('its study $name still runs', (study) => {
  const { failure, figures } = runStudy(studyInput(project.document, study));
  expect(failure).toBeUndefined();
  expect(figures).not.toEqual([]);
});

test('with odd numbers and lengths in a result, it is printed and drawn, or refused in words', async () => {
  const entries = unzipSync(bytes, { filter: ({ name }) => !name.startsWith('results/') });
  const stored = unzipSync(bytes);
  const odd = fc.constantFrom<unknown>(
    0,
    -1,
    1,
    0.5,
    1e308,
    -1e308,
    5e-324,
    { $number: 'NaN' },
    { $number: 'Infinity' },
  );
  const changes = fc.array(fc.tuple(fc.noBias(fc.nat()), odd), { minLength: 1, maxLength: 3 });
  const NUMBER = /(?<=[:,[])-?\d[\d.e+-]*(?=[,\]}])/g;

  const property = fc.asyncProperty(fc.nat(project.results.length - 1), changes, async (index, list) => {
    const text = strFromU8(stored[`results/${index}.json`]);
    const count = text.match(NUMBER)!.length;
    const planned = new Map(list.map(([place, value]) => [place % count, JSON.stringify(value)]));
    let place = 0;
    const json = strToU8(text.replace(NUMBER, (number) => planned.get(place++) ?? number));
    const file = zipSync(
      { ...entries, 'results/0.json': json, 'results/0.bin': stored[`results/${index}.bin`] },
      { level: 0 },
    );
    const opened = unpackProject(file).project;
    for (const { result } of opened.results) expect(resultToText(result)).not.toBe('');
    const outcome = await attempt(() => renderExport(reportJob(opened)));
    expect(outcome.ok ? 'input' : outcome.fault.kind, outcome.ok ? '' : outcome.fault.message).toBe('input');
  });
  await fc.assert(property, { seed: 8, numRuns: 25, endOnFailure: true });
});
