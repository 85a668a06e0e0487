import type { CatalogEntry } from './entry';

/** Problems of the Test Set for IVP Solvers (CWI and the University of Bari), with its constants and intervals. */
export const TEST_SET: readonly CatalogEntry[] = [
  {
    name: 'robertson',
    title: 'Robertson',
    summary: 'Three reactions whose rates span nine orders of magnitude, followed to t = 10¹¹.',
    text: `# ROBER of the Test Set for IVP Solvers: Robertson's autocatalysis.
# y1 + y2 + y3 stays 1.
param k1 = 0.04
param k2 = 3e7
param k3 = 1e4

let r1 = k1*y1 - k3*y2*y3   # the net rate from y1 to y2
let r2 = k2*y2^2            # the rate from y2 to y3

y1' = -r1
y2' = r1 - r2
y3' = r2

y1(0) = 1
y2(0) = 0
y3(0) = 0
t = 0 .. 1e11
`,
  },
  {
    name: 'van-der-pol-scaled',
    title: 'Van der Pol, scaled',
    summary: 'The relaxation oscillator through two of its jumps, which only adaptive steps can follow.',
    text: `# VDPOL of the Test Set for IVP Solvers: position y1 and velocity y2,
# with time scaled so that the period stays near 1.61 as eps shrinks.
param eps = 1e-6

y1' = y2
eps * y2' = (1 - y1^2)*y2 - y1

y1(0) = 2
y2(0) = 0
t = 0 .. 2
`,
  },
  {
    name: 'hires',
    title: 'HIRES',
    summary: 'Eight reactants that explain how plants respond to strong light.',
    text: `# HIRES of the Test Set for IVP Solvers: Schaefer's model of the
# high irradiance response of plants. y7 + y8 is constant.
let binding = 280*y6*y8

y1' = -1.71*y1 + 0.43*y2 + 8.32*y3 + 0.0007
y2' = 1.71*y1 - 8.75*y2
y3' = -10.03*y3 + 0.43*y4 + 0.035*y5
y4' = 8.32*y2 + 1.71*y3 - 1.12*y4
y5' = -1.745*y5 + 0.43*y6 + 0.43*y7
y6' = -binding + 0.69*y4 + 1.71*y5 - 0.43*y6 + 0.69*y7
y7' = binding - 1.81*y7
y8' = -binding + 1.81*y7

y1(0) = 1
y2(0) = 0
y3(0) = 0
y4(0) = 0
y5(0) = 0
y6(0) = 0
y7(0) = 0
y8(0) = 0.0057
t = 0 .. 321.8122
`,
  },
  {
    name: 'oregonator',
    title: 'Oregonator',
    summary: 'The Belousov-Zhabotinsky reaction, which oscillates over five orders of magnitude.',
    text: `# OREGO of the Test Set for IVP Solvers: Field and Noyes's model of
# the Belousov-Zhabotinsky reaction.
param s = 77.27
param w = 0.161
param q = 8.375e-6

y1' = s*(y2 + y1*(1 - q*y1 - y2))   # bromous acid
y2' = (y3 - (1 + y1)*y2)/s          # bromide
y3' = w*(y1 - y3)                   # cerium(IV)

y1(0) = 1
y2(0) = 2
y3(0) = 3
t = 0 .. 360
`,
  },
  {
    name: 'pollu',
    title: 'POLLU',
    summary: 'Air pollution chemistry: 25 reactions among 20 species, with a sparse Jacobian.',
    text: `# POLLU of the Test Set for IVP Solvers: the chemistry of the Dutch
# air pollution model (Verwer). Concentrations in ppm, time in minutes.

# Rate constants
param k1 = 0.35
param k2 = 26.6
param k3 = 1.23e4
param k4 = 8.6e-4
param k5 = 8.2e-4
param k6 = 1.5e4
param k7 = 1.3e-4
param k8 = 2.4e4
param k9 = 1.65e4
param k10 = 9e3
param k11 = 0.022
param k12 = 1.2e4
param k13 = 1.88
param k14 = 1.63e4
param k15 = 4.8e6
param k16 = 3.5e-4
param k17 = 0.0175
param k18 = 1e8
param k19 = 4.44e11
param k20 = 1240
param k21 = 2.1
param k22 = 5.78
param k23 = 0.0474
param k24 = 1780
param k25 = 3.12

# Reaction rates
let r1 = k1*y1
let r2 = k2*y2*y4
let r3 = k3*y5*y2
let r4 = k4*y7
let r5 = k5*y7
let r6 = k6*y7*y6
let r7 = k7*y9
let r8 = k8*y9*y6
let r9 = k9*y11*y2
let r10 = k10*y11*y1
let r11 = k11*y13
let r12 = k12*y10*y2
let r13 = k13*y14
let r14 = k14*y1*y6
let r15 = k15*y3
let r16 = k16*y4
let r17 = k17*y4
let r18 = k18*y16
let r19 = k19*y16
let r20 = k20*y17*y6
let r21 = k21*y19
let r22 = k22*y19
let r23 = k23*y1*y4
let r24 = k24*y19*y1
let r25 = k25*y20

y1' = -r1 + r2 + r3 + r9 - r10 + r11 + r12 - r14 + r22 - r23 - r24 + r25
y2' = r1 - r2 - r3 - r9 - r12 + r21
y3' = r1 - r15 + r17 + r19 + r22
y4' = -r2 + r15 - r16 - r17 - r23
y5' = -r3 + 2*r4 + r6 + r7 + r13 + r20
y6' = r3 - r6 - r8 - r14 + 2*r18 - r20
y7' = -r4 - r5 - r6 + r13
y8' = r4 + r5 + r6 + r7
y9' = -r7 - r8
y10' = r7 + r9 - r12
y11' = r8 - r9 - r10 + r11
y12' = r9
y13' = r10 - r11
y14' = r12 - r13
y15' = r14
y16' = r16 - r18 - r19
y17' = -r20
y18' = r20
y19' = -r21 - r22 + r23 - r24 + r25
y20' = r24 - r25

y1(0) = 0       # NO2
y2(0) = 0.2     # NO
y3(0) = 0       # O3P
y4(0) = 0.04    # O3
y5(0) = 0       # HO2
y6(0) = 0       # OH
y7(0) = 0.1     # HCHO
y8(0) = 0.3     # CO
y9(0) = 0.01    # ALD
y10(0) = 0      # MEO2
y11(0) = 0      # C2O3
y12(0) = 0      # CO2
y13(0) = 0      # PAN
y14(0) = 0      # CH3O
y15(0) = 0      # HNO3
y16(0) = 0      # O1D
y17(0) = 0.007  # SO2
y18(0) = 0      # SO4
y19(0) = 0      # NO3
y20(0) = 0      # N2O5
t = 0 .. 60
`,
  },
];
