import { uniqueNames } from '../bench/names';
import type { Points, Span } from '../chart/reduce';
import type { XyAxis } from '../chart/xy';
import { outputsOf } from './outputs';
import type { RunChannel, RunDetails, RunEvent, RunRow } from './records';

/** A run, reduced to what a chart can show. Times are elapsed times. */
export interface RunTraces {
  span: Span;
  /** `dots` when its readings are of different wells or places, which no line may join. */
  traces: (RunChannel & { points: Points; missing: number; dots: boolean })[];
  marks: { atMs: number; text: string; kind: RunEvent['kind'] }[];
}

export interface TraceRequest {
  /** Left out: all of the run. */
  span?: Span;
  /** Without a span: no more than this much, up to the run's present end. */
  lastMs?: number;
  columns: number;
}

export interface XyRequest {
  x: string;
  y: string[];
}

export interface XChoice extends XyAxis {
  isOutput?: boolean;
  valueIn(row: RunRow): number | null | undefined;
}

const POSITIONS = [
  { key: 'xMm', name: 'X position' },
  { key: 'yMm', name: 'Y position' },
  { key: 'zMm', name: 'Focus position' },
] as const;

/** What a run's channels can be plotted against: analog outputs first, since a set point is the usual one. */
export function xChoicesOf(run: RunDetails): XChoice[] {
  const unique = uniqueNames(run.channels.map(({ name }) => name));
  const outputs = outputsOf(run).filter(({ unit }) => unit !== '');
  const positions = POSITIONS.filter(({ key }) => run.places?.includes(key));
  return [
    ...outputs.map(({ name, unit, index }): XChoice => ({
      name: unique(name),
      unit,
      isOutput: true,
      valueIn: (row) => row.outputs?.[index],
    })),
    ...positions.map(({ key, name }): XChoice => ({
      name: unique(name),
      unit: 'mm',
      valueIn: (row) => row[key],
    })),
    ...run.channels.map(({ name, unit }): XChoice => ({
      name,
      unit,
      valueIn: ({ readings }) => readings.find(({ channel }) => channel === name)?.value,
    })),
  ];
}
