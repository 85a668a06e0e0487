import { expect, test, VAN_DER_POL } from '.';

const study = { kind: 'trajectory', name: 'Run', problem: VAN_DER_POL, method: 'midpoint', steps: { count: 10 } };

test('the editor marks errors, completes names and typesets', async ({ workbench, screen }) => {
  await screen.button('New project').click();
  await screen.typeProblem("param speed = 2\nx(0) = 1\nt = 0 .. 1\nx' = -2x");
  await expect(screen.editor().getByRole('button', { name: /^Line 4:.*2\*x/ })).toBeVisible();
  await screen.standing('faulty');
  await screen.press('Backspace');
  await screen.code().pressSequentially('*x/sp');
  await expect(workbench.page.getByRole('option', { name: /^speed/ })).toBeVisible();
  await screen.press('Tab');
  await screen.finished();
  await expect(screen.editor().getByRole('button', { name: /^Line/ })).toBeHidden();
  await expect(screen.editor().locator('mfrac')).toContainText('speed');
  await screen.editor().getByRole('slider').press('End');
  expect(await screen.problemText()).toContain('param speed = 5\n');
});

test('every kind of edit is undone and redone', async ({ workbench, screen }) => {
  await screen.load(study);

  await screen.box('eps').pressSequentially('1e-5');
  await screen.choice('Method').selectOption('gauss-2');
  await screen.finished();
  await screen.legend(/Show/).click();
  await workbench.command('duplicate');
  await screen.item('Problem').click();
  await screen.code().fill(VAN_DER_POL.replace('0.5', '0.25'));
  await screen.item('Run').press('Enter');
  await screen.press('Delete');
  await expect(screen.items('studies')).toHaveText(['Run (2)']);

  await workbench.command('undo');
  await expect(screen.items('studies')).toHaveText(['Run', 'Run (2)']);
  await screen.press('Mod+Z');
  await expect.poll(screen.problemText).toBe(VAN_DER_POL);
  while (await screen.button('Undo').isEnabled()) await screen.press('Mod+Z');
  await expect(screen.items('studies')).toHaveText(['Run']);
  await expect(screen.box('eps')).toHaveValue('');
  await expect(screen.choice('Method')).toHaveValue('midpoint');
  await expect(screen.legend(/Show/)).toBeChecked();

  while (await screen.button('Redo').isEnabled()) await screen.press('Mod+Shift+Z');
  await expect(screen.items('studies')).toHaveText(['Run (2)']);
  await expect(screen.choice('Method')).toHaveValue('gauss-2');
  await expect(screen.box('eps')).toHaveValue('1e-5');
});

test('problems, steps and studies are imported and dropped', async ({ workbench, screen }) => {
  const ode = workbench.file('decay.ode', "par k=2\ninit x=1\nx'=-k*x\n@ total=1\ndone\n");
  await workbench.choosing(ode, () => workbench.command('import-problem'));
  await screen.finished();
  expect(await screen.problemText()).toMatch(/param k = 2/);
  await screen.tab('Tables');
  expect((await screen.column('value.x')).at(-1)).toBeCloseTo(Math.exp(-2), 5);

  await workbench.drop(workbench.file('oscillator.ivp', VAN_DER_POL));
  await expect(screen.items('problems')).toHaveText(['decay', 'oscillator']);
  await workbench.drop(workbench.file('uneven.csv', 'h\n0.1\n0.4\n'));
  await expect(screen.items('schedules')).toHaveText(['uneven']);

  await workbench.drop(workbench.file('noise.ode', "wiener w\nx'=w\ndone\n"));
  await expect(workbench.page.getByRole('alert').filter({ hasText: /noise\.ode, line 1.*wiener/ })).toBeVisible();

  const studies = workbench.file('one.json', study);
  await workbench.drop(studies);
  await screen.button('Cancel').click();
  await expect(screen.items('problems')).toHaveCount(2);
  await workbench.drop(studies);
  await screen.button('Discard changes').click();
  await expect(screen.items('studies')).toHaveText(['Run']);
});

test('unsaved work is offered back after a kill', async ({ workbench, screen }) => {
  await screen.load(study);
  await screen.box('Notes').fill('Worth keeping');
  // A crash may lose the last moment's edits, and nothing on screen tells when that moment is over.
  await workbench.page.waitForTimeout(2000);
  await workbench.kill();
  await workbench.launch();
  await screen.button(/^Recover/).click();
  await expect(screen.box('Notes')).toHaveValue('Worth keeping');
});

test('names and notes stay text', async ({ workbench, screen }) => {
  const text = `<img src=x onerror="document.title='ran'"><b>=1+1</b> ../{{1+1}} \\input{x} $&`;
  const problem = {
    text: `# ${text}\nparam __proto__ = 1\nconstructor' = -__proto__*constructor\nconstructor(0) = 1\nt = 0 .. 1`,
    source: 'odd',
  };
  const method = { name: text, A: [[1]], b: [1] };
  const studies = [
    { ...study, name: text, notes: text, problem, method, compareSteps: [{ name: text, steps: { count: 3 } }] },
  ];
  await workbench.open(workbench.file('odd.json', { title: text, summary: text, studies }));
  await screen.finished();
  await screen.box('__proto__').fill('0');
  await screen.finished();
  await expect(screen.items('studies')).toHaveText([text]);
  await expect(screen.result().getByRole('note')).toHaveText(text);
  await expect(workbench.page.getByRole('heading', { level: 1 })).toContainText(text);

  const planted = workbench.page.locator('img[src=x], b:text("=1+1")');
  for (const tab of ['Figures', 'Tables']) {
    await screen.tab(tab);
    await expect(planted).toHaveCount(0);
  }
  await screen.press('Mod+K');
  await expect(workbench.page.getByRole('option', { name: text })).toHaveCount(2);
  await expect(planted).toHaveCount(0);
  await screen.press('Escape');
  const report = await workbench.catching(() => workbench.command('export-report'));
  expect(report.name).not.toMatch(/[<>/\\]|\.\./);
  expect(report.text).not.toContain('<img src=x');
});
