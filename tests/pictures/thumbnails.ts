/** Draws the gallery's thumbnails: the first figure of each example's first study. */
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { renderExport } from '../../main/workbench/export';
import { runStudy } from '../../solver/studies/run';
import { writeSmall } from './shrink';

const FOLDER = 'renderer/gallery/thumbnails';

async function drawAll() {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER);
  for (const name of readdirSync('examples').filter((file) => file.endsWith('.json'))) {
    const [figure] = runStudy(JSON.parse(readFileSync(`examples/${name}`, 'utf8')).studies[0]).figures;
    const page = { size: { width: 80, height: 50 }, dpi: 165, fontSize: 7 };
    const png = await renderExport({
      kind: 'figure',
      format: 'png',
      figure,
      edit: { title: '', legend: 'none' },
      ...page,
    });
    writeSmall(`${FOLDER}/${name.replace(/json$/, 'png')}`, png, 64);
  }
}

void drawAll();
