/** A number, or why there is none. */
export type Measured = { value: number } | { value: null; reason: string; beyond?: 'above' | 'below' };

interface Scale {
  gain?: number;
  offset?: number;
}

/** Without the binary noise that makes 253 × 0.1 into 25.300000000000001. */
const tidy = (value: number): number => Number(value.toPrecision(13)) + 0;

export function scaled({ gain, offset }: Scale, raw: number): number {
  return gain === undefined && offset === undefined ? raw + 0 : tidy((gain ?? 1) * raw + (offset ?? 0));
}

export function unscaled({ gain, offset }: Scale, value: number): number {
  return gain === undefined && offset === undefined ? value : tidy((value - (offset ?? 0)) / (gain ?? 1));
}

/** The device's number for a value, rounded to the nearest one that is still inside the allowed range. */
export function unscaledWithin(
  channel: Scale & { range?: readonly number[] },
  value: number,
  decimals: number,
): number {
  const exact = unscaled(channel, value);
  const nearest = Number(exact.toFixed(decimals));
  const ends = channel.range?.map((end) => unscaled(channel, end)) ?? [-Infinity, Infinity];
  const isInside = nearest >= Math.min(...ends) && nearest <= Math.max(...ends);
  return isInside ? nearest : nearest - Math.sign(nearest - exact) * 10 ** -decimals;
}
