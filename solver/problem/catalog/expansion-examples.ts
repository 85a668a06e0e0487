import type { CatalogEntry } from './entry';

/** Examples 1 to 4 of Auzinger and Frank's paper on the implicit midpoint and trapezoidal rules. */
export const EXPANSION_EXAMPLES: readonly CatalogEntry[] = [
  {
    name: 'smooth-forcing',
    title: 'Smooth forcing',
    summary: 'A scalar stiff equation whose forcing stays moderate as ε shrinks (Auzinger and Frank, Example 1).',
    text: `# Auzinger and Frank, Example 1: the forcing is free of 1/eps,
# so the smooth solution is of size eps.
param eps = 1e-10

y' = -y/eps - exp(-t)

y(0) = -eps/(1 - eps)
t = 0 .. 1

exact y = -eps/(1 - eps)*exp(-t)
`,
  },
  {
    name: 'prothero-robinson',
    title: 'Prothero-Robinson',
    summary: 'The classic scalar test of order reduction, with forcing of size 1/ε (Auzinger and Frank, Example 2).',
    text: `# The equation of Prothero and Robinson, y' = -(y - g)/eps + g'.
# Auzinger and Frank, Example 2.
param eps = 1e-10

let g = exp(-t)

y' = -(y - g)/eps - g

y(0) = 1
t = 0 .. 1

exact y = g
`,
  },
  {
    name: 'rotating',
    title: 'Rotating eigenvectors',
    summary: 'A linear system whose stiff direction turns with time (Auzinger and Frank, Example 3).',
    text: `# Auzinger and Frank, Example 3: the eigenvalues 1 and -1/eps have
# the eigenvectors (cos t, -sin t) and (omega sin t, cos t).
param eps = 1e-10
param omega = 1
param offset = 0     # the start's part in the stiff direction

# The parts of y along the two eigenvectors
let det = cos(t)^2 + omega*sin(t)^2
let slow = (cos(t)*y1 - omega*sin(t)*y2)/det
let stiff = (sin(t)*y1 + cos(t)*y2)/det

y1' = cos(t)*slow - omega*sin(t)*stiff/eps
y2' = -sin(t)*slow - cos(t)*stiff/eps

y1(0) = 0.01
y2(0) = offset
t = 0 .. 1
`,
  },
  {
    name: 'fully-coupled',
    title: 'Fully coupled',
    summary: 'A linear system whose slow and stiff parts drive each other (Auzinger and Frank, Example 4).',
    text: `# Auzinger and Frank, Example 4: y' = A(t)(y - g) + g', where A has
# the slow eigenvector (a, b) and the stiff one (b, a).
param eps = 1e-10

let a = exp(t/10)
let b = sin(t)
let g = exp(-t)

# The parts of y - g along the eigenvectors, each times its eigenvalue
let slow = exp(-t/10)*(a*(y1 - g) - b*(y2 - g))/(a^2 - b^2)
let stiff = -exp(-t/5)/eps*(a*(y2 - g) - b*(y1 - g))/(a^2 - b^2)

y1' = a*slow + b*stiff - g
y2' = b*slow + a*stiff - g

y1(0) = 1
y2(0) = 1
t = 0 .. 1

exact y1 = g
exact y2 = g
`,
  },
];
