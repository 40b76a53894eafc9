import { formatReading } from '../../../shared/chart/scales';

/** Viridis: even in lightness, so it reads the same to colour-blind eyes and in grey print. */
const STOPS = [
  [68, 1, 84],
  [71, 45, 123],
  [59, 82, 139],
  [44, 114, 142],
  [33, 145, 140],
  [40, 174, 128],
  [94, 201, 98],
  [173, 220, 48],
  [253, 231, 37],
];
/** Shapes of one colour are drawn as one path, so this bounds the elements on the page. */
const LEVELS = 128;

export type Rgb = [red: number, green: number, blue: number];
export type Range = [low: number, high: number];

/** By well or position name. `null` is a reading that failed; no entry is one not taken. */
export interface Heat {
  values: ReadonlyMap<string, number | null>;
  unit: string;
  /** What `null` stands for. Left out: "no reading". */
  missing?: string;
}

export interface HeatScale {
  log?: boolean;
  /** Left out: the lowest and the highest value. */
  low?: number;
  high?: number;
}

export const HEAT_GRADIENT = `linear-gradient(to right, ${STOPS.map((stop) => `rgb(${stop.join()})`).join()})`;

export function rangeOf(values: Iterable<number | null>): Range | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) if (value !== null) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return low <= high ? [low, high] : undefined;
}

/** The values at the two ends of the colours. A logarithmic scale has no place for zero or less. */
export function scaledRange({ values }: Heat, { log, low, high }: HeatScale): Range | undefined {
  const fits = (value: number | null | undefined): value is number =>
    typeof value === 'number' && (!log || value > 0);
  const found = rangeOf([...values.values()].filter(fits));
  if (!found) return undefined;
  const [from, to] = [fits(low) ? low : found[0], fits(high) ? high : found[1]];
  return from <= to ? [from, to] : fits(low) ? [from, from] : [to, to];
}

function shareOf(value: number, [low, high]: Range, log: boolean): number {
  if (value < low || value > high) return Number(value > high);
  if (low === high) return 0.5;
  return log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

/** A value beyond the range has the colour of its end. */
export function heatRgb(value: number, range: Range, log = false): Rgb {
  const share = shareOf(value, range, log);
  const place = (Math.round(share * LEVELS) / LEVELS) * (STOPS.length - 1);
  const [from, to] = [STOPS[Math.floor(place)], STOPS[Math.ceil(place)]];
  const mix = (part: number): number => {
    const [a = 0, b = 0] = [from?.[part], to?.[part]];
    return Math.round(a + (b - a) * (place % 1));
  };
  return [mix(0), mix(1), mix(2)];
}

export function formatHeat(value: number, unit: string): string {
  return `${formatReading(value)} ${unit}`.trim();
}

/** What a well's or a position's reading is, in words. */
export function describeHeat({ values, unit, missing = 'no reading' }: Heat, name: string): string {
  const value = values.get(name);
  if (value === undefined) return 'not read';
  return value === null ? missing : formatHeat(value, unit);
}

/** Short enough for a well: 0.012, 456, 12.3k, 2e-5. */
export function shortNumber(value: number): string {
  const rounded = Number(value.toPrecision(3));
  const size = Math.abs(rounded);
  if (size === 0 || (size >= 0.1 && size < 1e4)) return String(size >= 1000 ? Math.round(value) : rounded);
  if (size >= 1e4 && size < 1e9) return size < 1e6 ? `${rounded / 1e3}k` : `${rounded / 1e6}M`;
  if (size >= 0.001 && size < 0.1) return String(Number(value.toFixed(3)));
  return Number(value.toPrecision(1)).toExponential();
}
