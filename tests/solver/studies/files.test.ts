import { describe, expect, it } from 'vitest';
import { InputError } from '../../../solver/input/errors';
import { inlineFiles, problemText } from '../../../solver/studies/files';
import { faultOf } from '../../support/faults';

const FILES = new Map([
  ['decay.ivp', Buffer.from("\ufeffy' = -y\r\n", 'utf16le')],
  ['MODEL.ODE', Buffer.from("par a=1/4\r\nx'=a\r\n")],
  ['delay.ode', Buffer.from("#\nx'=delay(x,1)")],
  ['steps.csv', Buffer.from('n;h\n1;0,25\n2;0,75')],
  ['bad.csv', Buffer.from('h\n1\nx')],
]);

function read(path: string) {
  const bytes = FILES.get(path);
  if (!bytes) throw new InputError(`there is no file ${path}`);
  return bytes;
}

describe('inlineFiles', () => {
  it('puts the content of every file in place of its name', () => {
    const steps = { file: 'steps.csv', refine: 2 };
    const inlined = { list: [0.25, 0.75], refine: 2 };
    expect(
      inlineFiles({ problem: { file: 'decay.ivp' }, steps, compareSteps: [{ name: 'b', steps }] }, read).study,
    ).toEqual({
      problem: { text: "y' = -y\n", source: 'decay.ivp' },
      steps: inlined,
      compareSteps: [{ name: 'b', steps: inlined }],
    });
  });

  it('imports an .ode file, with its warnings', () => {
    const { study, warnings } = inlineFiles({ problem: { file: 'MODEL.ODE' } }, read);
    expect(study).toMatchObject({ problem: { text: expect.stringContaining('param a = 1\n') } });
    expect(warnings).toEqual([expect.stringMatching(/^MODEL\.ODE, line 1: a is 1/)]);
  });

  it.each([
    [{ problem: { file: 'none.ivp' } }, /^problem\.file: there is no file/],
    [{ problem: { file: 'delay.ode' } }, /^delay\.ode, line 2: .*delays/],
    [{ steps: { file: 'bad.csv' } }, /^bad\.csv, line 3/],
    [{ compareSteps: [{ steps: { file: 'none.csv' } }] }, /^compareSteps\[0\]\.steps\.file/],
  ])('places the fault of %j', (study, message) =>
    expect(faultOf(() => inlineFiles(study, read)).message).toMatch(message),
  );

  it('is the only way to a file', () => {
    expect(faultOf(() => problemText({ file: 'decay.ivp' })).place.field).toBe('problem.file');
  });
});
