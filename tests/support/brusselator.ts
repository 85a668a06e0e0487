/**
 * The Brusselator with diffusion on `points` inner points (Hairer and Wanner, Solving ODEs II, IV.1). All u come
 * before all v, so the Jacobian is not banded as it is written.
 */
export function brusselator(points: number) {
  const inner = Array.from({ length: points }, (_, i) => i + 1);
  const diffusion = (name: string, edge: number, i: number) =>
    `d*(${i > 1 ? name + (i - 1) : edge} - 2*${name}${i} + ${i < points ? name + (i + 1) : edge})`;
  return [
    `param d = ${points + 1}^2/50`,
    ...inner.map((i) => `u${i}' = 1 + u${i}^2*v${i} - 4*u${i} + ${diffusion('u', 1, i)}`),
    ...inner.map((i) => `v${i}' = 3*u${i} - u${i}^2*v${i} + ${diffusion('v', 3, i)}`),
    ...inner.flatMap((i) => [`u${i}(0) = 1 + sin(2*pi*${i}/${points + 1})`, `v${i}(0) = 3`]),
    't = 0 .. 10',
  ].join('\n');
}
