/** Follows docs/tutorial.md in the Electron window, and takes its pictures and the README's. */
import { VAN_DER_POL } from '../e2e/window/screen';
import { inWindow } from '../e2e/window/session';
import { writeSmall } from './shrink';

void inWindow(async (workbench, screen) => {
  const { page } = workbench;

  async function shoot(name: string) {
    await page.mouse.move(0, 0);
    await page.evaluate('document.activeElement.blur()');
    // Figures out of sight, and the export's preview, are drawn a moment later.
    await page.waitForTimeout(1500);
    writeSmall(`docs/images/${name}.png`, await page.screenshot(), 200);
  }

  async function rename(name: string) {
    await screen.press('F2');
    await screen.tree().getByRole('textbox').fill(name);
    await screen.press('Enter');
  }

  await shoot('gallery');
  await screen.button('New project').click();
  await screen.typeProblem(VAN_DER_POL);
  await rename('Van der Pol');
  await screen.finished();
  await shoot('problem');

  await screen.add('study', 'Manifold');
  await screen.choice('Method').selectOption('radau-ia-2');
  await screen.choice('Form').selectOption('pattern');
  await screen.box('Proportions').fill('1, 2');
  await screen.box('Number').fill('10');
  await screen.editor().getByText('Perturbed start').click();
  await screen.box('Add to z').fill('0.3');
  await screen.finished();
  await screen
    .editor()
    .locator('.pane-body')
    .evaluate((body) => body.scrollTo(0, 0));
  await shoot('workbench');

  await screen.add('study', 'Convergence');
  await screen.box('eps').fill('1e-6');
  await screen.button('Compare with another method').click();
  await screen.choice('Method 2').selectOption('radau-iia-2');
  await screen.finished();
  await shoot('comparison');

  await screen.press('Mod+E');
  await page.getByRole('img', { name: /^Preview/ }).waitFor();
  await shoot('export');
});
