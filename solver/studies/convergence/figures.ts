import type { Model } from '../../problem/problem';
import type { Figure, Layer } from '../../report/figure';
import { range } from '../common/collections';
import { variableNames } from '../common/names';
import { declineCurve, fitDecline, slopeGuide, type Decline } from '../common/order-check';
import { declineOf, type Level } from './levels';
import type { Prediction } from './theory';

const MOST_VARIABLES = 6;
const H_AXIS = { label: 'h', scale: 'log' } as const;

/** The floor is shaded once a point has reached it. */
function floorBand(levels: readonly Level[], curves: readonly Decline[]): Layer[] {
  if (!curves.some(({ noise }) => noise.some(Boolean))) return [];
  const floors = levels.flatMap(({ errors }) =>
    errors.filter(({ value, floor }) => Math.abs(value) <= floor).map(({ floor }) => floor),
  );
  return floors.length
    ? [{ type: 'band', axis: 'y', to: Math.min(...floors), label: 'rounding floor', shared: true }]
    : [];
}

/** Of a bound's terms, the one that the measurement is closest to. */
function guideFor({ decline, orders }: Prediction): Layer[] {
  const measured = fitDecline(decline)?.order ?? 0;
  const [closest] = [...orders].sort((a, b) => Math.abs(a - measured) - Math.abs(b - measured));
  return closest > 0 ? slopeGuide(decline, closest, 'h') : [];
}

export function errorFigure(model: Model, levels: readonly Level[], predictions: readonly Prediction[]): Figure {
  const names = variableNames(model);
  const curves =
    names.length <= MOST_VARIABLES
      ? names.map((name, v) => ({ name, decline: declineOf(levels, ({ errors }) => errors[v]) }))
      : predictions.map(({ name, decline }) => ({ name: `${name} variables`, decline }));
  const guides = predictions.flatMap(guideFor);
  const isNew = (guide: Layer, i: number): boolean =>
    !guides
      .slice(0, i)
      .some(
        (other) =>
          other.type === 'slope' &&
          guide.type === 'slope' &&
          other.order === guide.order &&
          Math.abs(Math.log10(other.y / guide.y)) < 1,
      );
  return {
    id: 'convergence',
    title: 'Error at the end point',
    caption:
      'Orders are fitted to the three finest levels above the rounding floor. The guides have the slopes that the theory predicts.',
    x: H_AXIS,
    y: { label: '|error|', scale: 'log' },
    layers: [
      ...floorBand(
        levels,
        curves.map(({ decline }) => decline),
      ),
      ...curves.map(({ name, decline }, i) => declineCurve(name, decline, i)),
      ...guides.filter(isNew),
    ],
  };
}

export function quotientFigure(levels: readonly Level[]): Figure {
  return {
    id: 'quotients',
    title: 'Difference quotients of the error',
    caption: 'A smooth error has quotients of its own order. Each quotient of an oscillating part loses one order.',
    x: H_AXIS,
    y: { label: 'Euclidean norm', scale: 'log' },
    layers: range(levels[0].quotients.length).map((k) =>
      declineCurve(
        k ? `quotient ${k}` : 'error',
        declineOf(levels, ({ quotients }) => quotients[k]),
        k,
      ),
    ),
  };
}
