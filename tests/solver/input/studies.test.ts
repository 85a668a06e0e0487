/** Whatever a study's fields hold, it gives a presentable result or an InputError that says where. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../solver/input/errors';
import { resultSchema } from '../../../solver/report/schema';
import { resultToText } from '../../../solver/report/text';
import { runStudy } from '../../../solver/studies/run';
import { STUDY_SCHEMAS } from '../../../solver/studies/schema';
import { outcome } from '../../support/faults';
import { forAll } from '../../support/property';
import { CARELESS_VALUES, pathsIn, SOUND_STUDIES, withField } from './careless';

const LEAKED = /\b(NaN|undefined)\b|\[object/;

describe('study JSON', () => {
  it('has a sound sample of every kind', () => {
    expect(new Set(SOUND_STUDIES.map((study) => Reflect.get(study, 'kind')))).toEqual(
      new Set(Object.keys(STUDY_SCHEMAS)),
    );
    for (const study of SOUND_STUDIES) expect(runStudy(study).failure).toBeUndefined();
  });

  it('survives a careless value in any field', () => {
    const fields = SOUND_STUDIES.flatMap((study) => pathsIn(study).map((path) => ({ study, path })));
    const edits = fc.noBias(fc.tuple(fc.constantFrom(...fields), fc.constantFrom(...CARELESS_VALUES)));
    forAll(edits, 300, ([{ study, path }, value]) => {
      const result = outcome(() => runStudy(withField(study, path, value)));
      if (result instanceof InputError) {
        expect(result.place.field ?? result.place.line).toBeDefined();
        expect(result.message).not.toMatch(LEAKED);
        return;
      }
      expect(resultSchema.safeParse(result).error).toBeUndefined();
      // A value that does not exist, such as an inconsistent formula's error constant, is listed as undefined.
      const text = resultToText(result).replace(/^ +\w+ +undefined/gm, '');
      expect([text, result.failure, ...result.warnings].join('\n')).not.toMatch(LEAKED);
    });
  });
});
