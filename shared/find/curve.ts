import { BenchlineError } from '../errors';

/** Moves one axis there, and gives a new reading. */
export type Probe = (positionMm: number) => Promise<number>;

/** What a search has read along one axis, for the user to judge. */
export interface Curve {
  title: string;
  unit: string;
  points: [positionMm: number, value: number][];
  /** The edges, or the peak. */
  foundMm: number[];
}

/** A step or a peak must be this many standard deviations of the noise. */
const LEAST_SIGNAL_TO_NOISE = 6;
/** And this share of the signal, since a quiet input can read the same several times in a row. */
const LEAST_SHARE = 0.02;

export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

export function deviation(values: readonly number[]): number {
  const centre = mean(values);
  return Math.sqrt(values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (values.length - 1));
}

export function median(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return mean(sorted.slice((sorted.length - 1) >> 1, (sorted.length >> 1) + 1));
}

export async function readSeveral(probe: Probe, positionMm: number, count: number): Promise<number[]> {
  const values: number[] = [];
  while (values.length < count) values.push(await probe(positionMm));
  return values;
}

export function standsOut(level: number, from: number, noise: number): boolean {
  const least = Math.max(
    LEAST_SIGNAL_TO_NOISE * noise,
    LEAST_SHARE * Math.max(Math.abs(level), Math.abs(from)),
  );
  return Math.abs(level - from) > least;
}

/** The search ran, and what it read settles nothing. */
export function notFound(message: string): BenchlineError {
  return new BenchlineError('invalid-input', message, { notFound: true });
}

export const isNotFound = (error: unknown): error is BenchlineError =>
  error instanceof BenchlineError && error.details.notFound === true;
