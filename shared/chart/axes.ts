import type { Points } from './reduce';
import { ticksWithin, valueTicks } from './scales';

/** Of the plot's height. */
const LANE_GAP = 0.07;

export interface AxisChoices {
  /** Each unit gets a strip of its own, one above the other. */
  lanes?: boolean;
  /** An end that is left out fits itself to the readings. */
  ranges?: readonly { unit: string; low?: number; high?: number }[];
}

export interface ValueAxis {
  unit: string;
  low: number;
  high: number;
  ticks: number[];
  fixed: boolean;
  /** The strip that it spans, in shares of the plot's height from the top. */
  top: number;
  bottom: number;
}

interface Drawn {
  unit: string;
  points: Pick<Points, 'stats'>;
  limits?: { low?: number; high?: number };
}

/** An axis for each unit. Unless it is fixed, it takes in the readings and their alarms' limits. */
export function axesOf(
  traces: readonly Drawn[],
  { lanes, ranges }: AxisChoices = {},
  intervals = 5,
): ValueAxis[] {
  const units = [...new Set(traces.map(({ unit }) => unit))];
  const gap = Math.min(LANE_GAP, 0.3 / units.length);
  const pitch = (1 + gap) / units.length;
  return units.map((unit, index) => {
    const values = traces
      .filter((trace) => trace.unit === unit)
      .flatMap(({ points: { stats }, limits }) => [stats?.min, stats?.max, limits?.low, limits?.high])
      .filter((value) => value !== undefined);
    const range = ranges?.find(
      ({ unit: its, low = -Infinity, high = Infinity }) => its === unit && low < high,
    );
    const within = values.map((value) =>
      Math.min(Math.max(value, range?.low ?? -Infinity), range?.high ?? Infinity),
    );
    const ends = [...within, range?.low, range?.high].filter((value) => value !== undefined);
    const round = valueTicks(Math.min(...ends), Math.max(...ends), intervals);
    const { low = round[0] ?? 0, high = round.at(-1) ?? 1 } = range ?? {};
    const fixed = (range?.low ?? range?.high) !== undefined && low < high;
    const strip = lanes ? { top: index * pitch, bottom: (index + 1) * pitch - gap } : { top: 0, bottom: 1 };
    if (fixed) return { unit, low, high, ticks: ticksWithin(low, high, intervals), fixed, ...strip };
    return { unit, low: round[0] ?? 0, high: round.at(-1) ?? 1, ticks: round, fixed, ...strip };
  });
}

/** From the top of a plot of this height. */
export function yOf({ low, high, top, bottom }: ValueAxis, value: number, height: number): number {
  return height * (bottom - ((value - low) / (high - low)) * (bottom - top));
}
