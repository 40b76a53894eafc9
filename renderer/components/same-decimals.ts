import { clamp, formatNumber } from '../../shared/numbers';

/** Below this, a number is shorter with an exponent. */
const SMALLEST_PLAIN_POWER = -4;

/**
 * A format for numbers that stand together, so that their digits line up. It has as many decimals as any of them
 * needs, within `figures` of the largest.
 */
export function sameDecimals(values: readonly number[], figures: number): (value: number) => string {
  const parts = values
    .filter((value) => value !== 0)
    .map((value) => {
      const [digits = '', power] = Number(value.toPrecision(figures)).toExponential().split('e');
      return { power: Number(power), decimals: (digits.split('.')[1]?.length ?? 0) - Number(power) };
    });
  const power = Math.max(...parts.map((part) => part.power));
  const needed = Math.max(0, ...parts.map((part) => part.decimals));
  const decimals = clamp(figures - 1 - power, 0, needed);
  if (parts.length === 0 || power >= SMALLEST_PLAIN_POWER) return (value) => formatNumber(value, decimals);
  return (value) => `${formatNumber(value / 10 ** power, decimals + power)}e${power}`;
}
