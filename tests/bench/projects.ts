import { packProject } from '../../solver/project/file/pack';
import { unpackProject } from '../../solver/project/file/unpack';
import { sampleProject } from '../solver/project/samples';
import { atMost, duration, ratio, type Target } from './report';

/** The best of three, in memory, so that the disk has no say. */
function saveAndOpen(rows: number): number {
  const project = sampleProject('Benchmark', rows);
  const seconds = Array.from({ length: 3 }, () => {
    const start = performance.now();
    unpackProject(packProject(project));
    return (performance.now() - start) / 1000;
  });
  return Math.min(...seconds);
}

export function projects(): Target[] {
  const [small, large] = [1e6, 1e7].map(saveAndOpen);
  const target = atMost('packing and unpacking a project, 10⁷ rows ÷ 10⁶: time', large / small, 12, ratio);
  return [{ ...target, measured: `${target.measured} (${duration(large)} ÷ ${duration(small)})` }];
}
