const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

export function superscript(integer: number): string {
  return String(integer)
    .replace('-', '⁻')
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
}

/** A number for a sentence or a legend: `0.0213`, `−4.27×10⁵`, `10⁻¹²`. */
export function formatNumber(value: number, digits = 3): string {
  if (Number.isNaN(value)) return 'undefined';
  if (value < 0) return `−${formatNumber(-value, digits)}`;
  if (value === Infinity) return '∞';
  const rounded = Number(value.toPrecision(digits));
  if (rounded === 0 || (rounded >= 1e-3 && rounded < 10 ** Math.max(digits, 4))) return String(rounded);
  const [mantissa, exponent] = rounded.toExponential().split('e');
  const power = `10${superscript(Number(exponent))}`;
  return mantissa === '1' ? power : `${mantissa}×${power}`;
}
