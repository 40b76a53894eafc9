import { formatNumber } from '../numbers';
import type { Product } from '../motion/product';
import type { Remedy } from '../motion/remedy';
import { unitLabel, type AxisUnit } from '../motion/units';
import type { AxisConfig } from './axis-config';

export type AxisRole = NonNullable<AxisConfig['role']>;
export type Span = [low: number, high: number];

/** What a plan needs to know about an axis. Lengths are in `unit`. */
export interface AxisDescription {
  name: string;
  role?: AxisRole;
  line: string;
  address: number;
  axis: number;
  model: string;
  productId: number;
  /** The scale in the built-in product table, if it has one. */
  stockSize?: Product['size'];
  /** It was built to order, so no table's scale applies. */
  modified?: boolean;
  parksWholeDevice?: boolean;
  /** Microsteps in a full step. */
  resolution: number;
  unit: AxisUnit;
  microstep: number;
  travel: Span;
  softLimits?: Span;
  /** The part of the travel that lies within the soft limits. */
  allowed: Span;
  speedPerS: number;
  topSpeedPerS: number;
  accelerationPerS2: number;
  homed: boolean;
  parked: boolean;
}

/** A position that has not been confirmed for this long is shown as old. */
export const OLD_AFTER_MS = 2500;

/** What the device last reported. */
export interface AxisState {
  name: string;
  role?: AxisRole;
  /** Unless `live`, the other fields are the last that were known. */
  quality: 'live' | 'old' | 'failed';
  /** Why it cannot be read. */
  problem?: string;
  /** For `problem`. */
  remedy?: Remedy;
  /** Absent until the device has answered once. */
  description?: AxisDescription;
  position?: number;
  moving: boolean;
  warnings: { flag: string; meaning: string; remedy?: Remedy }[];
}

export function positionDecimals(unit: AxisUnit): number {
  return unit === 'native' ? 0 : 4;
}

/** To a tenth of a micrometre, without trailing zeros: "12.5 mm", "90°". */
export function formatPosition(value: number, unit: AxisUnit): string {
  const number = formatNumber(Number(formatNumber(value, positionDecimals(unit))));
  return unit === 'deg' ? `${number}°` : `${number} ${unitLabel(unit)}`;
}

export function formatSpan([low, high]: Span, unit: AxisUnit): string {
  return `${formatPosition(low, unit)} to ${formatPosition(high, unit)}`;
}

type Limited = Pick<AxisDescription, 'name' | 'unit' | 'microstep' | 'travel' | 'softLimits'>;

/** Why the axis may not go to `position`, if it may not. */
export function limitProblem(axis: Limited, position: number): string | undefined {
  const { name, unit, travel, softLimits } = axis;
  // A position that was read back from a limit can lie half a microstep beyond it.
  const slack = axis.microstep / 2;
  const outside = ([low, high]: Span): boolean => !(position >= low - slack && position <= high + slack);
  const refusal = `"${name}" cannot go to ${formatPosition(position, unit)}`;
  if (outside(travel))
    return `${refusal}: its travel is ${formatSpan(travel, unit)}. Choose a position within it.`;
  if (!softLimits || !outside(softLimits)) return undefined;
  return `${refusal}: its soft limits are ${formatSpan(softLimits, unit)}. Choose a position within them, or change them on the Motion screen.`;
}

export type Direction = 1 | -1;

/** The last whole microstep that an axis may reach in one direction. */
export function allowedEnd({ allowed, microstep }: AxisDescription, direction: Direction): number {
  const end = direction > 0 ? allowed[1] : allowed[0];
  return direction * Math.floor((direction * end) / microstep + 1e-6) * microstep;
}

export function isAtEnd(axis: AxisDescription, position: number, direction: Direction): boolean {
  return direction * (allowedEnd(axis, direction) - position) < axis.microstep / 2;
}

export function endsAtSoftLimit({ allowed, travel }: AxisDescription, direction: Direction): boolean {
  return direction > 0 ? allowed[1] < travel[1] : allowed[0] > travel[0];
}

export function endProblem(axis: AxisDescription, direction: Direction): string {
  const end = endsAtSoftLimit(axis, direction) ? 'its soft limit' : 'the end of its travel';
  const where = formatPosition(allowedEnd(axis, direction), axis.unit);
  return `"${axis.name}" has reached ${end}, ${where}. It can only go the other way.`;
}
