import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { packProject } from '../../../solver/project/file/pack';
import { unpackProject } from '../../../solver/project/file/unpack';
import { sampleProject } from '../../solver/project/samples';
import { expect, type Driver } from '../harness';

export const heading = (page: Page) => page.getByRole('heading', { level: 1 });

/** The sample's figure is made up: no computation gives it. */
export const storedFigure = (page: Page) => page.getByRole('heading', { name: 'A figure' }).first();

export const projectIn = (file: string) => unpackProject(readFileSync(file)).project;

export async function openSample(workbench: Driver) {
  const file = workbench.file('work.slowfold', packProject(sampleProject()));
  await workbench.open(file);
  await expect(storedFigure(workbench.page)).toBeVisible();
  return file;
}

export async function retitle(workbench: Driver, title: string) {
  const { page } = workbench;
  await heading(page).getByRole('button').click();
  await page.getByRole('dialog').getByLabel('Title', { exact: true }).fill(title);
  await page.getByRole('button', { name: 'Done' }).click();
  await expect(heading(page)).toContainText(title);
  await expect.poll(() => workbench.title()).toContain('•');
}
