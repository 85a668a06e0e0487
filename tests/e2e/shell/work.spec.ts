import { packProject } from '../../../solver/project/file/pack';
import { ENDLESS, sampleProject } from '../../solver/project/samples';
import { expect, test } from '../harness';
import { heading, openSample, projectIn, retitle, storedFigure } from './steps';

/** Several times the window's delay before an autosave. */
const AUTOSAVED_MS = 2000;

test('edits survive a kill; saved and reopened, all is back and nothing is recomputed', async ({ workbench }) => {
  const { results } = projectIn(await openSample(workbench));
  await retitle(workbench, 'Never saved');
  await workbench.page.waitForTimeout(AUTOSAVED_MS);
  await workbench.kill();

  await workbench.launch();
  await workbench.page.getByRole('button', { name: /^Recover/ }).click();
  await expect(heading(workbench.page)).toContainText('Never saved');
  const saved = await workbench.save();

  await workbench.restart(saved.path);
  await expect(storedFigure(workbench.page)).toBeVisible();
  await retitle(workbench, 'Saved twice');
  expect(projectIn((await workbench.save()).path)).toMatchObject({ document: { title: 'Saved twice' }, results });
});

test('bad files are explained, and a long study can be cancelled', async ({ workbench }) => {
  const { page } = workbench;
  await workbench.open(workbench.file('letter.slowfold', 'Dear colleague'));
  await expect(page.getByRole('alert')).toContainText('letter.slowfold: this is not a Slowfold project');

  await workbench.open(workbench.file('cut.slowfold', packProject(sampleProject()).subarray(0, -900)));
  await expect(page.getByText('Its problems, schedules and studies were rescued')).toBeVisible();
  await expect(storedFigure(page)).toBeVisible();
  await workbench.save();

  await workbench.open(workbench.file('long.json', ENDLESS));
  await expect(page.getByRole('progressbar').first()).toBeVisible();
  await workbench.command('cancel');
  await expect(page.getByRole('progressbar')).toHaveCount(0);
});
