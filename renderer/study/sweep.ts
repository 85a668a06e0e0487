import type { JsonObject } from '../../solver/project';
import { usualScale } from '../../solver/studies/variants';
import { listIn } from './read';

type Spacing = 'log' | 'linear' | 'list';

const round = (value: number): number => Number(value.toPrecision(3));

export function firstSweep(param: string, value: number, small: boolean): JsonObject {
  if (small) return { param, from: 1e-8, to: 1e-2, count: 4, scale: 'log' };
  return { param, from: round(value / 2), to: round(value * 2) || 1, count: 4, scale: 'linear' };
}

export function spacingOf(sweep: JsonObject): Spacing {
  if ('values' in sweep) return 'list';
  return sweep.scale === 'log' || sweep.scale === 'linear'
    ? sweep.scale
    : usualScale(Number(sweep.from), Number(sweep.to));
}

/** The sweep over the same range in another spacing. A range that becomes a list is rounded to three digits. */
export function respaced(sweep: JsonObject, spacing: Spacing): JsonObject {
  const { param } = sweep;
  if (spacingOf(sweep) === 'list') {
    const values = listIn(sweep.values).filter((value) => typeof value === 'number');
    return {
      param,
      from: values.at(0) ?? 1,
      to: values.at(-1) ?? 2,
      count: Math.max(values.length, 2),
      scale: spacing,
    };
  }
  if (spacing !== 'list') return { ...sweep, scale: spacing };
  const [from, to] = [Number(sweep.from), Number(sweep.to)];
  const length = Math.min(Math.max(Math.floor(Number(sweep.count)) || 2, 2), 50);
  const at = (part: number): number =>
    spacingOf(sweep) === 'log' ? from * (to / from) ** part : from + (to - from) * part;
  return { param, values: Array.from({ length }, (_, i) => round(at(i / (length - 1)))).filter(Number.isFinite) };
}
