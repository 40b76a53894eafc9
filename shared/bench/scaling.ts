import { add, tidy } from '../formula/functions';
import { formatNumber, withUnit } from '../numbers';
import type { AlarmConfig, InputConfig, ScaleConfig, ScalePoint } from './io-config';
import type { Reading } from './io-state';

/** A live value, to six digits. A limit is never rounded. */
export const readingWords = (value: number, unit?: string): string =>
  withUnit(Number(value.toPrecision(6)), unit);

const beforeTable = ({ gain, offset = 0 }: ScaleConfig, reading: number): number =>
  add(gain * reading, offset);

/** The points' first numbers rise. Beyond the ends it follows the nearest two. */
function interpolate(points: readonly ScalePoint[], x: number): number {
  const next = points.findIndex(([at]) => at >= x);
  const index = next < 0 ? points.length - 1 : Math.max(1, next);
  const [x0, y0] = points[index - 1] ?? [NaN, NaN];
  const [x1, y1] = points[index] ?? [NaN, NaN];
  return y0 + ((x - x0) * (y1 - y0)) / (x1 - x0);
}

/** Why a table cannot be used. Its values must keep one direction, or a limit would stand for two signals. */
export function tableProblem(table: readonly ScalePoint[]): string | undefined {
  const steps = (column: 0 | 1): number[] =>
    table.slice(1).map((point, index) => Math.sign(point[column] - (table[index]?.[column] ?? NaN)));
  if (steps(0).some((step) => step !== 1)) return 'its readings must rise from each point to the next';
  const values = steps(1);
  if (values.some((step) => step === 0 || step !== values[0]))
    return 'its values must all rise, or all fall, from each point to the next';
  return undefined;
}

/** Runs on past the ends of a table, as a limit may. A reading must not: see `scaleReading`. */
function toShown(scale: ScaleConfig | undefined, reading: number): number {
  if (!scale) return reading;
  const linear = beforeTable(scale, reading);
  return tidy(scale.table ? interpolate(scale.table, linear) : linear);
}

function toUnscaled(scale: ScaleConfig | undefined, shown: number): number {
  if (!scale) return shown;
  const inverse = scale.table?.map(([x, y]): ScalePoint => [y, x]).sort(([a], [b]) => a - b);
  const linear = inverse ? interpolate(inverse, shown) : shown;
  return tidy((linear - (scale.offset ?? 0)) / scale.gain);
}

function tableRises({ table = [] }: ScaleConfig): boolean {
  return (table[0]?.[1] ?? 0) <= (table[1]?.[1] ?? 0);
}

function rises(scale: ScaleConfig | undefined): boolean {
  return !scale || scale.gain > 0 === tableRises(scale);
}

/** Outside its table nothing is known of a sensor, so the reading is missing, as off the scale. */
export function scaleReading(scale: ScaleConfig | undefined, reading: Reading): Reading {
  if (!scale) return reading;
  if (reading.value === null) {
    if (!reading.beyond || rises(scale)) return reading;
    return { ...reading, beyond: reading.beyond === 'above' ? 'below' : 'above' };
  }
  const linear = tidy(beforeTable(scale, reading.value));
  const isPastEnd = linear > (scale.table?.at(-1)?.[0] ?? Infinity);
  const isBeforeStart = linear < (scale.table?.[0]?.[0] ?? -Infinity);
  if (!isPastEnd && !isBeforeStart) return { ...reading, value: toShown(scale, reading.value) };
  const signal = withUnit(reading.value, scale.from);
  const beyond = isPastEnd === tableRises(scale) ? 'above' : 'below';
  return { ...reading, value: null, reason: `${signal} is outside its table of points`, beyond };
}

/** The same alarm under another scaling: it trips at the same signal as before. */
export function convertLimits<Alarm extends Pick<AlarmConfig, 'low' | 'high' | 'hysteresis'>>(
  alarm: Alarm,
  from: ScaleConfig | undefined,
  to: ScaleConfig | undefined,
): Alarm {
  const convert = (limit: number): number => toShown(to, toUnscaled(from, limit));
  const limits = [alarm.low, alarm.high].map((limit) => (limit === undefined ? undefined : convert(limit)));
  const [low, high] = rises(from) === rises(to) ? limits : limits.reverse();
  const limit = alarm.high ?? alarm.low ?? 0;
  const inwards = alarm.high === undefined ? 1 : -1;
  const hysteresis =
    alarm.hysteresis && tidy(Math.abs(convert(limit + inwards * alarm.hysteresis) - convert(limit)));
  return { ...alarm, low, high, hysteresis };
}

/** As in "below 10 kPa or above 250 kPa". Empty without limits. */
export function limitWords({ low, high }: Pick<AlarmConfig, 'low' | 'high'>, unit = ''): string {
  const side = (word: string, limit: number | undefined): string[] =>
    limit === undefined ? [] : [`${word} ${withUnit(limit, unit)}`];
  return [...side('below', low), ...side('above', high)].join(' or ');
}

/** What the channel can show, for an input that reads this range. */
export function shownRange(
  scale: ScaleConfig | undefined,
  range: readonly [low: number, high: number] | undefined,
): [low: number, high: number] | undefined {
  const spanOf = (values: number[]): [number, number] => [Math.min(...values), Math.max(...values)];
  const ofInput = range && spanOf(range.map((end) => toShown(scale, end)));
  const ofTable = scale?.table && spanOf(scale.table.map(([, shown]) => shown));
  if (!ofInput || !ofTable) return ofInput ?? ofTable;
  return [Math.max(ofInput[0], ofTable[0]), Math.min(ofInput[1], ofTable[1])];
}

/** A warning for a limit that no reading can pass, or that every reading does. */
export function limitWarning(
  { low, high }: Pick<AlarmConfig, 'low' | 'high'>,
  range: readonly [low: number, high: number] | undefined,
  unit = '',
): string | undefined {
  const limit = range && [high, low].find((at) => at !== undefined && (at < range[0] || at > range[1]));
  if (!range || limit === undefined) return undefined;
  const words = (value: number): string => readingWords(value, unit);
  const always = limit === high ? limit < range[0] : limit > range[1];
  const effect = always ? 'every reading trips the alarm' : 'no reading can reach it';
  return `The limit of ${withUnit(limit, unit)} is beyond what this input reads (${words(range[0])} to ${words(range[1])}), so ${effect}.`;
}

export function scalingWords({ scale }: InputConfig): string {
  if (!scale) return 'not scaled';
  const { gain, offset = 0, unit, table } = scale;
  const shift = offset === 0 ? '' : ` ${offset < 0 ? '−' : '+'} ${formatNumber(Math.abs(offset))}`;
  const lookUp = table ? `, looked up in a table of ${table.length} points` : '';
  return `${formatNumber(gain)} × reading${shift}${lookUp}${unit && `, in ${unit}`}`;
}
