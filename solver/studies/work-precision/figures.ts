import type { Figure, Layer } from '../../report/figure';
import type { Table } from '../../report/result';

const COSTS = [
  { column: 'seconds', id: 'time', title: 'Error against time', label: 'time of one solve (s)' },
  { column: 'steps', id: 'steps', title: 'Error against steps', label: 'accepted steps' },
  { column: 'evaluations', id: 'evaluations', title: 'Error against evaluations', label: 'evaluations of f' },
];

const ERROR_AXIS = { label: 'error at the end', scale: 'log' } as const;

/** `noise` marks the points whose error is no larger than the reference's own, or than rounding. */
export function workPrecisionFigures(points: Table, noise: Uint8Array, name: string): Figure[] {
  const curve = (x: Float64Array): Layer => ({ type: 'curve', name, x, y: points.error, markers: true, noise });
  const costs = COSTS.map(({ column, id, title, label }): Figure => ({
    id: `work.${id}`,
    title,
    caption: 'Each point is one tolerance. Lower and further left is better.',
    x: { label, scale: 'log' },
    y: ERROR_AXIS,
    layers: [curve(points[column])],
  }));
  const ends = Float64Array.of(Math.min(...points.rtol), Math.max(...points.rtol));
  const tolerance: Figure = {
    id: 'work.tolerance',
    title: 'Error against tolerance',
    caption: 'The tolerance bounds the error of each step; those errors add up, and the problem may magnify them.',
    x: { label: 'rtol', scale: 'log' },
    y: ERROR_AXIS,
    layers: [
      { type: 'curve', name: 'error = rtol', x: ends, y: ends, color: 'guide', line: 'dashed', shared: true },
      curve(points.rtol),
    ],
  };
  return [...costs, tolerance];
}
