import { execFileSync } from 'node:child_process';
import { inProject } from './built';
import { atMost, duration, ratio, type Target } from './report';

/** The best of three new processes. Within one, only the smaller size would find freed memory to use again. */
function saveAndOpen(rows: number): number {
  const args = [...process.execArgv, inProject('tests', 'bench', 'save-and-open.ts'), String(rows)];
  return Math.min(
    ...Array.from({ length: 3 }, () => Number(execFileSync(process.execPath, args, { encoding: 'utf8' }))),
  );
}

export function projects(): Target[] {
  const [small, large] = [1e6, 1e7].map(saveAndOpen);
  const target = atMost('packing and unpacking a project, 10⁷ rows ÷ 10⁶: time', large / small, 12, ratio);
  return [{ ...target, measured: `${target.measured} (${duration(large)} ÷ ${duration(small)})` }];
}
