import { formatNumber, superscript } from '../format';
import type { Range, ScaleKind } from './frame';

export interface Tick {
  readonly value: number;
  readonly label: string;
}

export interface Ticks {
  readonly major: readonly Tick[];
  readonly minor: readonly number[];
  /** What turns the labels into values, such as `×10⁻⁹ + 0.5`; empty if they are the values. */
  readonly note: string;
}

export interface TickRoom {
  /** Of the axis, in pixels. */
  readonly length: number;
  /** The least distance between two ticks with this label. */
  need(label: string): number;
  readonly integer?: boolean;
}

/** By way of the decimal spelling, which is rounded once, so that 3×10⁻¹ is the double that 0.3 is. */
const decimal = (digits: number, exponent: number): number => Number(`${digits}e${exponent}`);
const exponentOf = (value: number): number => Number(value.toExponential().split('e')[1]);
const power = (exponent: number): string => `10${superscript(exponent)}`;

function integersIn(low: number, high: number): number[] {
  const first = Math.ceil(low - 1e-9);
  return Array.from({ length: Math.max(0, Math.floor(high + 1e-9) - first + 1) }, (_, i) => first + i);
}

/** A round number to take off the labels, where they would differ in their last digits only. */
function offsetOf({ min, max }: Range): number {
  if (Math.max(Math.abs(min), Math.abs(max)) < 5000 * (max - min)) return 0;
  const exponent = exponentOf(max - min) + 1;
  return decimal(Math.round((min + max) / 2 / decimal(1, exponent)), exponent);
}

/** Ticks at the multiples of `digit` × 10^exponent. */
function evenTicks(range: Range, digit: number, exponent: number, integer: boolean): Ticks {
  const offset = offsetOf(range);
  const [low, high] = [range.min - offset, range.max - offset];
  const step = decimal(digit, exponent);
  const counts = integersIn(low / step, high / step);
  const size = exponentOf(decimal(Math.max(1, ...counts.map(Math.abs)) * digit, exponent));
  const factor = size < -3 || size > 4 || (offset !== 0 && size < -2) ? size : 0;
  const major = counts.map((count) => ({
    value: offset + decimal(count * digit, exponent),
    label: decimal(count * digit, exponent - factor)
      .toFixed(Math.max(0, factor - exponent))
      .replace('-', '−'),
  }));
  const fine = step / (digit === 2 ? 4 : 5);
  const minor = integer && fine % 1 !== 0 ? [] : integersIn(low / fine, high / fine).map((k) => offset + k * fine);
  const sum = offset !== 0 && `${offset < 0 ? '−' : '+'} ${formatNumber(Math.abs(offset), exponentDigits(offset))}`;
  return { major, minor, note: [factor !== 0 && `×${power(factor)}`, sum].filter(Boolean).join(' ') };
}

const exponentDigits = (value: number): number => value.toExponential().replace(/e.*|\D/g, '').length;

function linearTicks(range: Range, room: TickRoom): Ticks {
  const span = range.max - range.min;
  const integer = Boolean(room.integer) && span >= 1;
  // Longer axes get more ticks, but less than in proportion.
  const most = Math.max(3, Math.min(room.length / 20, Math.sqrt(room.length) / 2.3));
  let finer: Ticks | undefined;
  for (let exponent = Math.max(exponentOf(span / most), integer ? 0 : -Infinity); ; exponent++) {
    for (const digit of [1, 2, 5]) {
      const steps = span / decimal(digit, exponent);
      if (steps > 2.5 * most) continue;
      const ticks = evenTicks(range, digit, exponent, integer);
      if (ticks.major.length < 2) return finer ?? ticks;
      if (steps <= most && ticks.major.every(({ label }) => room.need(label) <= room.length / steps)) return ticks;
      finer = ticks;
    }
  }
}

function logTicks(range: Range, room: TickRoom): Ticks {
  const [low, high] = [Math.log10(range.min), Math.log10(range.max)];
  const perDecade = room.length / (high - low);
  const decades = integersIn(low, high);
  const multiples = (digits: number[]): number[] =>
    integersIn(low - 1, high)
      .flatMap((exponent) => digits.map((digit) => decimal(digit, exponent)))
      .filter((value) => value >= range.min && value <= range.max);
  const between = (): number[] => multiples([2, 3, 4, 5, 6, 7, 8, 9]);

  if (decades.length < 2) {
    for (const digits of [
      [1, 2, 5],
      [1, 3],
    ]) {
      const major = multiples(digits).map((value) => ({ value, label: formatNumber(value) }));
      const fits = major.every(({ label }) => room.need(label) <= 0.3 * perDecade);
      if (major.length >= digits.length && (fits || digits.length === 2)) return { major, minor: between(), note: '' };
    }
    // Even values crowd together at the upper end, so they get only the room that they have there.
    const length = Math.min(room.length, (perDecade * (1 - range.min / range.max)) / Math.LN10);
    return { ...linearTicks(range, { ...room, length }), minor: [] };
  }
  const need = Math.max(room.need(power(decades[0])), room.need(power(decades[decades.length - 1])));
  const stride = [1, 2, 3, 4, 5, 10, 20, 50, 100].find((stride) => stride * perDecade >= need) ?? 200;
  const labelled = decades.filter((exponent) => exponent % stride === 0);
  const major = labelled.length >= 2 ? labelled : [decades[0], decades[decades.length - 1]];
  const minor = stride === 1 ? (perDecade >= 30 ? between() : []) : perDecade >= 4 ? multiples([1]) : [];
  return { major: major.map((exponent) => ({ value: decimal(1, exponent), label: power(exponent) })), minor, note: '' };
}

export function ticksFor(kind: ScaleKind, range: Range, room: TickRoom): Ticks {
  return kind === 'log' ? logTicks(range, room) : linearTicks(range, room);
}
