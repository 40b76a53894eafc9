import { formatReading } from '../../../shared/chart/scales';
import { clamp } from '../../../shared/numbers';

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
}

export const HEAT_GRADIENT = `linear-gradient(to right, ${STOPS.map((stop) => `rgb(${stop.join()})`).join()})`;

export function rangeOf(values: Iterable<number | null>): Range | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) if (value !== null) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return low <= high ? [low, high] : undefined;
}

export function heatRgb(value: number, [low, high]: Range): Rgb {
  const share = high > low ? clamp((value - low) / (high - low), 0, 1) : 0.5;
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
export function describeHeat({ values, unit }: Heat, name: string): string {
  const value = values.get(name);
  if (value === undefined) return 'not read';
  return value === null ? 'no reading' : formatHeat(value, unit);
}
