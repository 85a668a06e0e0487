import type { CatalogEntry } from './entry';

/** Problems in singular perturbation form. Each stays on an attracting branch over its interval. */
export const SLOW_FAST: readonly CatalogEntry[] = [
  {
    name: 'van-der-pol',
    title: 'Van der Pol',
    summary:
      'The relaxation oscillator in Liénard form, creeping along the upper branch of its cubic towards the fold.',
    text: `# Van der Pol's oscillator in Lienard form.
# The branch z > 1 attracts; its fold is reached near t = 0.81.
param eps = 1e-6

y' = -z
eps * z' = y + z - z^3/3

y(0) = 2/3
z(0) = 2
t = 0 .. 0.5
`,
  },
  {
    name: 'kaps',
    title: 'Kaps',
    summary: 'A nonlinear problem whose solution and slow manifold are known in closed form for every ε.',
    text: `# Kaps's problem. Whatever eps is, y = x^2 is invariant.
param eps = 1e-6

x' = y - x - x^2
eps * y' = x^2 - (1 + 2*eps)*y

x(0) = 1
y(0) = 1
t = 0 .. 1

exact x = exp(-t)
exact y = exp(-2*t)
`,
  },
  {
    name: 'michaelis-menten',
    title: 'Michaelis-Menten',
    summary: 'Enzyme kinetics: the complex settles at once, and the substrate then follows the familiar rate law.',
    text: `# Enzyme kinetics without dimensions: substrate s and complex c.
# The reduced manifold c = s/(s + kappa) is the quasi-steady state.
param eps = 1e-4     # enzyme over substrate, at the start
param kappa = 1      # the Michaelis constant
param lambda = 0.5   # the rate at which product forms

s' = -s + (s + kappa - lambda)*c
eps * c' = s - (s + kappa)*c

s(0) = 1
c(0) = smooth        # 0 gives the initial layer
t = 0 .. 4
`,
  },
  {
    name: 'davis-skodje',
    title: 'Davis-Skodje',
    summary: 'A standard test of model reduction, with the slow manifold y = x/(1 + x) for every ε.',
    text: `# The model of Davis and Skodje, with eps for their 1/gamma.
# Whatever eps is, the slow manifold is y = x/(1 + x).
param eps = 1e-4
param x0 = 2
param offset = 0     # the start's distance from the slow manifold

x' = -x
eps * y' = x/(1 + x) - y - eps*x/(1 + x)^2

x(0) = x0
y(0) = x0/(1 + x0) + offset
t = 0 .. 2

exact x = x0*exp(-t)
exact y = x0/(x0 + exp(t)) + offset*exp(-t/eps)
`,
  },
  {
    name: 'fitzhugh-nagumo',
    title: 'FitzHugh-Nagumo',
    summary: 'A nerve cell on the plateau of a spike: the voltage is fast, and recovery drives it towards the fold.',
    text: `# The FitzHugh-Nagumo neuron: recovery w and voltage v.
# The branch v > 1 attracts; its fold is reached near t = 0.86.
param eps = 1e-4
param a = 0.7
param b = 0.8
param I = 0.5        # the applied current

w' = v + a - b*w
eps * v' = v - v^3/3 - w + I

w(0) = -1/6
v(0) = 2
t = 0 .. 0.5
`,
  },
  {
    name: 'two-slow-two-fast',
    title: 'Two slow, two fast',
    summary: 'A fully coupled nonlinear system with a spiralling fast part and a slow manifold in closed form.',
    text: `# Whatever eps is, the slow manifold is y1 = x1*x2, y2 = x1^2 - x2^2,
# and on it (x1, x2) turns on a circle. The offsets u and v spiral in.
param eps = 1e-6

let u = y1 - x1*x2
let v = y2 - (x1^2 - x2^2)

x1' = -x2 + u + x2*v
x2' = x1 + v - x1*u
eps * y1' = -(2 + x1^2)*u + v + eps*y2
eps * y2' = -u - (2 + x2^2)*v + u*v - 4*eps*y1

x1(0) = 1
x2(0) = 0
y1(0) = 0
y2(0) = 1
t = 0 .. 1

exact x1 = cos(t)
exact x2 = sin(t)
exact y1 = sin(2*t)/2
exact y2 = cos(2*t)
`,
  },
];
