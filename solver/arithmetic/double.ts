import { pivotRow, rowEnd, swapRuns, type Arithmetic } from './arithmetic';
import { dd } from './dd';

export const double: Arithmetic = {
  precision: 'double',
  unit: 2 ** -53,
  round: (value) => dd(value.hi),

  add({ hi: x }, { hi: y }, { hi: out }) {
    for (let i = 0; i < x.length; i++) out[i] = x[i] + y[i];
  },

  subtract({ hi: x }, { hi: y }, { hi: out }) {
    for (let i = 0; i < x.length; i++) out[i] = x[i] - y[i];
  },

  scale({ hi: factor }, { hi: x }, { hi: out }) {
    for (let i = 0; i < x.length; i++) out[i] = factor * x[i];
  },

  addScaled(factors, k, { hi: x }, { hi: y }) {
    const factor = factors.hi[k];
    for (let i = 0; i < x.length; i++) y[i] += factor * x[i];
  },

  stageMatrix(n, { hi: weights }, jacobians, { hi: out }) {
    const s = jacobians.length;
    const size = n * s;
    for (let j = 0; j < s; j++) {
      const jacobian = jacobians[j].hi;
      for (let i = 0; i < s; i++) {
        const weight = -weights[i * s + j];
        for (let p = 0; p < n; p++) {
          const row = (p * s + i) * size + j;
          for (let q = 0; q < n; q++) out[row + q * s] = weight * jacobian[p * n + q];
        }
      }
    }
    for (let i = 0; i < size; i++) out[i * size + i] += 1;
  },

  factor({ hi: a }, pivots) {
    const n = pivots.length;
    for (let k = 0; k < n; k++) {
      const row = (pivots[k] = pivotRow(a, n, k));
      if (row !== k) swapRuns(a, k * n, row * n, n);
      const pivot = a[k * n + k];
      if (pivot === 0 || !Number.isFinite(pivot)) return false;
      const end = rowEnd(a, n, k);
      for (let i = k + 1; i < n; i++) {
        if (a[i * n + k] === 0) continue;
        const multiple = (a[i * n + k] /= pivot);
        for (let j = k + 1; j < end; j++) a[i * n + j] -= multiple * a[k * n + j];
      }
    }
    return true;
  },

  solve({ hi: a }, pivots, { hi: b }) {
    const n = pivots.length;
    for (let i = 0; i < n; i++) {
      let value = b[pivots[i]];
      b[pivots[i]] = b[i];
      for (let j = 0; j < i; j++) value -= a[i * n + j] * b[j];
      b[i] = value;
    }
    for (let i = n - 1; i >= 0; i--) {
      let value = b[i];
      for (let j = i + 1; j < n; j++) value -= a[i * n + j] * b[j];
      b[i] = value / a[i * n + i];
    }
  },
};
