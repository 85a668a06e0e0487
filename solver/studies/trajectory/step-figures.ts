import type { AdaptiveRun } from '../../integrate/adaptive';
import { timeColumn, type Orbit } from '../../integrate/orbit';
import type { Figure, Layer } from '../../report/figure';
import { extent } from '../common/collections';
import { timeAxis } from './axes';

/** The orders of `radau` keep their colours from one figure to the next. */
const ORDER_COLORS: Partial<Record<number, number>> = { 5: 0, 9: 1, 13: 2 };

function stepFigure(orbit: Orbit, steps: Float64Array, layers: Layer[], caption?: string): Figure {
  const [least, greatest] = extent(steps);
  const y = { label: 'h', scale: greatest > 30 * least ? 'log' : 'linear' } as const;
  return { id: 'steps', title: 'Step sizes', caption, x: timeAxis(orbit), y, layers };
}

/** Nothing where the steps are even. */
export function prescribedStepFigures(orbit: Orbit): Figure[] {
  const { hi, lo } = orbit.times;
  const steps = new Float64Array(orbit.rows - 1);
  for (let n = 0; n < steps.length; n++) steps[n] = hi[n + 1] - hi[n] + (lo[n + 1] - lo[n]);
  const [least, greatest] = extent(steps);
  if (!(greatest > 1.001 * least)) return [];
  const x = hi.slice(1, orbit.rows);
  return [stepFigure(orbit, steps, [{ type: 'curve', x, y: steps, markers: true }], 'Each step stands at its end.')];
}

/** The accepted steps, with a colour for each order. */
export function adaptiveStepFigures({ orbit, stepSizes, orders, work }: AdaptiveRun): Figure[] {
  if (orbit.rows < 2) return [];
  const [x, steps] = [timeColumn(orbit).slice(1), stepSizes.slice(1)];
  const used = [...new Set(orders.subarray(1))].sort((a, b) => a - b);
  const layers = used.map((order): Layer => {
    const y = used.length === 1 ? steps : steps.map((h, n) => (orders[n + 1] === order ? h : NaN));
    return {
      type: 'curve',
      name: `order ${order}`,
      color: ORDER_COLORS[order] ?? 3,
      x,
      y,
      markers: true,
      ...(used.length > 1 ? { line: 'none' } : { weight: 'thin' }),
    };
  });
  if (used.length > 1) layers.unshift({ type: 'curve', x, y: steps, color: 'guide', weight: 'thin' });
  const caption = `Each accepted step stands at its end. ${work.steps} were accepted and ${work.rejected} rejected.`;
  return [stepFigure(orbit, steps, layers, caption)];
}
