/** Source for the LU of σI − J and its solves, over the slots of a pattern: linear/sparse.ts without the loops. */
import { MOST_GROWTH, type Pattern } from '../linear/pattern';
import { lines, range } from './layout';

/** A real number as one piece of source, a complex number as two. */
export type Parts = readonly string[];

function product([a, b]: Parts, [c, d]: Parts): Parts {
  return b ? [`${a} * ${c} - ${b} * ${d}`, `${a} * ${d} + ${b} * ${c}`] : [`${a} * ${c}`];
}

const assign = (to: Parts, operator: string, from: Parts): string =>
  to.map((part, k) => `${part} ${operator} ${from[k]};`).join(' ');

const declare = (to: Parts, from: Parts): string => `let ${to.map((part, k) => `${part} = ${from[k]}`)};`;

function multiply(target: Parts, factor: Parts): string {
  const [re, im] = product(target, factor);
  return im ? `{ const re = ${re}; ${target[1]} = ${im}; ${target[0]} = re; }` : `${target[0]} = ${re};`;
}

function invert([re, im]: Parts): string {
  return im ? `{ const q = 1 / (${re} * ${re} + ${im} * ${im}); ${re} *= q; ${im} *= -q; }` : `${re} = 1 / ${re};`;
}

const lower = ({ first, diagonal }: Pattern, i: number): number[] => range(diagonal[i] - first[i], first[i]);
const upper = ({ first, diagonal }: Pattern, i: number): number[] =>
  range(first[i + 1] - diagonal[i] - 1, diagonal[i] + 1);

/** Statements that put the factors into `stored`, or return false if a pivot has grown too much. */
export function factorSource(pattern: Pattern, shift: Parts, stored: (slot: number) => Parts): string {
  const { order, first, diagonal, columns } = pattern;
  const entry = (slot: number): Parts => shift.map((_, k) => `a${slot}_${k}`);
  return lines([...order], (i) => {
    const slots = range(first[i + 1] - first[i], first[i]);
    const inColumn = (column: number): Parts => entry(columns.indexOf(column, first[i]));
    const pivot = entry(diagonal[i]);
    const start = (p: number): Parts => (p === diagonal[i] ? [`${shift[0]} - J[${p}]`, shift[1]] : [`-J[${p}]`, '0']);
    const guard = `if (!(${pivot.map((part) => `Math.abs(${part})`).join(' + ')} <= limit${i})) return false;`;
    const eliminate = (p: number): string => {
      const above = upper(pattern, columns[p]);
      return `${multiply(entry(p), entry(diagonal[columns[p]]))}
        ${lines(above, (q) => assign(inColumn(columns[q]), '-=', product(entry(p), entry(q))))}
        ${above.some((q) => columns[q] === i) ? guard : ''}`;
    };
    return `${lines(slots, (p) => declare(entry(p), start(p)))}
      const limit${i} = ${MOST_GROWTH} * (${shift[0]} + Math.abs(J[${diagonal[i]}]));
      ${lines(lower(pattern, i), eliminate)}
      ${invert(pivot)}
      ${lines(slots, (p) => assign(stored(p), '=', entry(p)))}`;
  });
}

/** Statements that overwrite `vector` with the solution. */
export function solveSource(pattern: Pattern, stored: (slot: number) => Parts, vector: (i: number) => Parts): string {
  const { diagonal, columns } = pattern;
  const order = [...pattern.order];
  const x = (i: number): Parts => vector(i).map((_, k) => `x${i}_${k}`);
  const subtract = (i: number, slots: number[]): string =>
    lines(slots, (p) => assign(x(i), '-=', product(stored(p), x(columns[p]))));
  const forward = (i: number): string => `${declare(x(i), vector(i))} ${subtract(i, lower(pattern, i))}`;
  const backward = (i: number): string => `${subtract(i, upper(pattern, i).reverse())}
    ${multiply(x(i), stored(diagonal[i]))} ${assign(vector(i), '=', x(i))}`;
  return `{ ${lines(order, forward)} ${lines([...order].reverse(), backward)} }`;
}
