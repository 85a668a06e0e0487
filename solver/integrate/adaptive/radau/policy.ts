export const P: Record<string, number> = {
  S: 0,
  c3: 0.3,
  c5: 0.3,
  c7: 0.3,
  e3: 0.8,
  e5: 0.72,
  e7: 0.68,
  kappa: 0.03,
  interp: 0.03,
  safe: 0.9,
  thJ: 0.001,
  thH: 0.3,
  iters: 7,
  up: 1e-5,
  up7: 1e-9,
  grow: 8,
  mid: 1,
};
export function preferredStages(rtol: number): number {
  return P.S || (rtol > P.up ? 3 : rtol > P.up7 ? 5 : 7);
}
export function estimateTolerance(rtol: number, stages: number): number {
  return Math.max(rtol, P['c' + stages] * rtol ** P['e' + stages]);
}
