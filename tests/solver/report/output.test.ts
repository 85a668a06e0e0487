import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { cellFormatter } from '../../../solver/report/cells';
import { tableToCsv } from '../../../solver/report/csv';
import { resultToJson } from '../../../solver/report/json';
import { escapeLatex, tableToLatex } from '../../../solver/report/latex';
import { parseMarkup, plainText } from '../../../solver/report/markup';
import { makeResult } from '../../../solver/report/result';
import { exportJobSchema, figureEditSchema, resultSchema } from '../../../solver/report/schema';
import { resultToText } from '../../../solver/report/text';
import { annulus, convergence, HOSTILE, map, series } from './samples';

const column = (...cells: number[]) => Float64Array.from(cells);
const check = {
  id: 'order',
  status: 'fails',
  title: 'Order',
  message: 'Measured 1.98, predicted 3.',
  meaning: 'Why.',
} as const;
const result = makeResult({
  values: { order: 3, rInfinity: Infinity, angle: NaN, stable: true, regime: 'nonstiff' },
  tables: { errors: { h: column(0.1, 0.05, 0.025), 'error.y': column(1e-12, NaN, -Infinity) } },
  checks: [{ ...check, measured: NaN, predicted: 3 }],
  warnings: ['Careful.'],
  figures: [convergence, annulus, map],
  failure: 'Newton failed at t = 0.5',
});

test('JSON passes off no NaN or infinity as a number', () => {
  expect(resultToJson(result)).toStrictEqual({
    values: { order: 3, rInfinity: 'Infinity', angle: 'undefined', stable: true, regime: 'nonstiff' },
    tables: { errors: { h: [0.1, 0.05, 0.025], 'error.y': [1e-12, null, null] } },
    checks: [{ ...check, predicted: 3 }],
    warnings: ['Careful.'],
    failure: 'Newton failed at t = 0.5',
  });
});

describe('text', () => {
  test('has values, tables, checks, warnings and the failure', () => {
    const text = resultToText(result);
    for (const part of [/rInfinity +∞/, /0\.100 +1\.000000000e-12/, /\[fails\] Order/, /Careful/, /Newton failed/]) {
      expect(text).toMatch(part);
    }
    expect(text).not.toContain('NaN');
  });

  test('abridges a long table, says so, and keeps its last row', () => {
    const text = resultToText(makeResult({ tables: { run: { n: series(5000, (i) => i) } } }));
    expect(text).toMatch(/40 of 5000 rows/);
    expect(text).toMatch(/4999\n/);
  });

  test('folds a wide table, and loses no column', () => {
    const table = Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`value.y${i}`, column(i + 0.5)]));
    const text = resultToText(makeResult({ tables: { table } }));
    expect(Math.max(...text.split('\n').map((line) => line.length))).toBeLessThan(125);
    for (const name of Object.keys(table)) expect(text).toContain(name);
  });

  test('lets no control character reach the terminal', () => {
    const name = 'a\u001b[2J\u009b\r\u0007\u202eb';
    const text = resultToText(
      makeResult({
        values: { [name]: name },
        tables: { [name]: { [name]: column(1) } },
        warnings: [name],
        failure: name,
      }),
    );
    expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  });
});

describe('schemas', () => {
  test('keep every field of a result, NaN included', () => {
    expect(resultSchema.parse(structuredClone(result))).toEqual(result);
  });

  test('refuse wrong shapes', () => {
    expect(resultSchema.safeParse({ ...result, tables: { a: { t: [1] } } }).success).toBe(false);
    expect(figureEditSchema.safeParse({ x: { min: Infinity } }).success).toBe(false);
    const job = { kind: 'figure', format: 'png', figure: map };
    expect(exportJobSchema.safeParse(job).success).toBe(true);
    expect(exportJobSchema.safeParse({ ...job, size: { width: 1e9, height: 50 } }).success).toBe(false);
    expect(exportJobSchema.safeParse({ ...job, format: 'csv' }).success).toBe(false);
  });
});

test.each([
  [
    [0, 0.5, 0.500001],
    ['0.000000', '0.500000', '0.500001'],
  ],
  [
    [2 / 3, -1 / 30, NaN],
    ['0.6666667', '-0.0333333', ''],
  ],
  [
    [1e5 / 3, 0, 2e-12],
    ['3.33333e+04', '0', '2.00000e-12'],
  ],
  [
    [12, 1e6],
    ['12', '1000000'],
  ],
])('the cells %j line up, and none has fewer digits than asked unless it is exact', (cells, texts) => {
  expect(cells.map((cell) => cellFormatter(Float64Array.from(cells), 6)(cell))).toEqual(texts);
});

test('markup raises and lowers, and leaves other braces alone', () => {
  expect(parseMarkup('u_{n+1}^{2} {a|b} x^{')).toEqual([
    { text: 'u', level: 0 },
    { text: 'n+1', level: -1 },
    { text: '2', level: 1 },
    { text: ' {a|b} x^{', level: 0 },
  ]);
  expect(plainText('e^{t_{n}} u_{n+1} h^{2}')).toBe('e^(t_n) u_(n+1) h^2');
});

describe('CSV', () => {
  const read = (table: Record<string, Float64Array>) =>
    Papa.parse<string[]>([...tableToCsv(table)].join('').trimEnd(), { delimiter: ',' }).data;

  test('gives back every double bit for bit', () => {
    const doubles = fc.float64Array({ noNaN: true, noDefaultInfinity: true, minLength: 1 });
    fc.assert(
      fc.property(doubles, (t) => {
        expect(read({ t }).slice(1).map(Number)).toEqual([...t]);
      }),
      { seed: 1 },
    );
  });

  test('has every row of a long table, and empty cells for NaN', () => {
    const rows = read({ n: series(10_000, (i) => i), y: series(10_000, (i) => (i === 4096 ? NaN : -1)) });
    expect([rows.length, rows[4097], rows[10_000]]).toEqual([10_001, ['4096', ''], ['9999', '-1']]);
  });

  test('keeps names from being read as formulas', () => {
    const names = [HOSTILE, '+x', '-x', '@x', '\t=x', 'a,"b"\n=c'];
    const [header, row] = read(Object.fromEntries(names.map((name) => [name, column(-1)])));
    expect(header).toEqual([`'${HOSTILE}`, "'+x", "'-x", "'@x", "' =x", 'a,"b" =c']);
    expect(row).toEqual(names.map(() => '-1'));
  });
});

describe('LaTeX', () => {
  test('is a booktabs table', () => {
    expect([...tableToLatex(result.tables.errors, 'Errors in ε', 3)].join(''))
      .toBe(String.raw`% Needs \usepackage{booktabs}
\begin{table}
\centering
\caption{Errors in $\varepsilon$}
\begin{tabular}{rr}
\toprule
h & error.y \\
\midrule
$0.100$ & $1.00 \times 10^{-12}$ \\
$0.050$ & -- \\
$0.025$ & $-\infty$ \\
\bottomrule
\end{tabular}
\end{table}
`);
  });

  test.each([
    ['\\input{x}', '\\textbackslash{}input\\{x\\}'],
    ['a_b & 5% #1 $', 'a\\_b \\& 5\\% \\#1 \\$'],
    ['^^5c ~', '\\textasciicircum{}\\textasciicircum{}5c \\textasciitilde{}'],
    ['[1] a\n\nb', '{[}1{]} a  b'],
    ['h^{\\x} 10⁻¹²', 'h\\textsuperscript{\\textbackslash{}x} 10\\textsuperscript{$-$12}'],
    ['‖Ω‖ ≤ ∞', '$\\|$$\\Omega$$\\|$ $\\le$ $\\infty$'],
  ])('escapes %j', (text, escaped) => {
    expect(escapeLatex(text)).toBe(escaped);
  });
});
