/**
 * A process for the tests to kill or to hinder: `saver.js FILE ROWS [for-ever | as-nobody]`.
 * It says `saving` before each save, and then the fault or `saved`.
 */
import { writeSync } from 'node:fs';
import { writeProject } from '../../../main/workbench/files/project-file';
import { sampleProject } from '../../solver/project/samples';

const NOBODY = 65534;
const [file, rows, mode] = process.argv.slice(2);

async function save() {
  // Nothing is read-only to root.
  if (mode === 'as-nobody' && process.getuid?.() === 0) process.setuid!(NOBODY);
  const project = sampleProject(`Saved by ${process.pid}`, Number(rows));
  do {
    writeSync(1, 'saving\n');
    await writeProject(file, project);
    writeSync(1, 'saved\n');
  } while (mode === 'for-ever');
}

save().catch((error) => writeSync(1, `${error.message}\n`));
