import type { Model } from '../problem/problem';
import { inField, readCount, readRatio, readStep, readTime } from './fields';
import { estimateFormulaSteps } from './formula';
import type { PieceSpec, PrescribedSpec } from './spec';

function pieceCount(pieces: readonly PieceSpec[], model: Model): number {
  let [count, from] = [0, model.start.hi];
  for (const [i, piece] of pieces.entries()) {
    const until = readTime(piece.until, `pieces[${i}].until`, model).hi;
    const inside = Math.min(until, model.end.hi) - from;
    const h =
      'h' in piece
        ? readStep(piece.h, `pieces[${i}].h`, model).hi
        : (until - from) / readCount(piece.count, `pieces[${i}].count`, model);
    if (inside > 0) count += Math.ceil(inside / h);
    from = until;
  }
  return count;
}

function growingCount(first: number, ratio: number, max: number, length: number): number {
  if (ratio === 1 || first >= max) return length / first;
  const largest = Math.min(max, first + (ratio - 1) * length);
  const covered = (largest - first) / (ratio - 1);
  return (Math.log(largest) - Math.log(first)) / Math.log(ratio) + Math.max(length - covered, 0) / max;
}

function unrefinedCount(spec: PrescribedSpec, model: Model): number {
  const length = model.end.sub(model.start).hi;
  if ('count' in spec) return readCount(spec.count, 'count', model);
  if ('h' in spec) return length / readStep(spec.h, 'h', model).hi;
  if ('list' in spec) return spec.list.length;
  if ('times' in spec) return spec.times.length - 1;
  if ('pieces' in spec) return pieceCount(spec.pieces, model);
  if ('formula' in spec) return inField('formula', () => estimateFormulaSteps(spec.formula, model));
  if ('file' in spec) return 0;
  const [first, max] = [readStep(spec.first, 'first', model), readStep(spec.max, 'max', model)];
  return growingCount(first.hi, readRatio(spec.ratio, 'ratio', model).hi, max.hi, length);
}

/** About how many steps `makeGrid` would lay out, found without doing so. It may exceed the limit on steps. */
export function estimateStepCount(spec: PrescribedSpec, model: Model): number {
  return Math.ceil(unrefinedCount(spec, model)) * (spec.refine ?? 1);
}
