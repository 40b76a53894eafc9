import type { Fault } from '../errors';
import type { RunReading } from '../runs/records';
import type { WellPoint } from './plan';

/** `preparing` is homing and tuning, at the start and after each pause. `waiting` is between two reads of a repeated plate. */
export type ScanPhase =
  'preparing' | 'running' | 'waiting' | 'pausing' | 'paused' | 'ending' | 'completed' | 'aborted' | 'failed';

const NEXT_PHASES: Record<ScanPhase, readonly ScanPhase[]> = {
  preparing: ['running', 'pausing', 'paused', 'ending'],
  running: ['waiting', 'pausing', 'paused', 'ending'],
  waiting: ['running', 'pausing', 'paused', 'ending'],
  pausing: ['paused', 'ending'],
  paused: ['preparing', 'ending'],
  ending: ['completed', 'aborted', 'failed'],
  completed: [],
  aborted: [],
  failed: [],
};

export function mayBecome(from: ScanPhase, to: ScanPhase): boolean {
  return NEXT_PHASES[from].includes(to);
}

export function hasEnded(phase: ScanPhase): boolean {
  return NEXT_PHASES[phase].length === 0;
}

export interface ScanState {
  phase: ScanPhase;
  /** Sites over all repeats, or frames. */
  done: number;
  total: number;
  /** Which read of the plate, from 1. */
  cycle: number;
  leftS: number;
  /** Where the stage last reported itself. */
  stageMm?: [x: number, y: number];
  /** Why it paused by itself, was aborted or failed. With the code `not-homed`, it resumes only after homing. */
  fault?: Fault;
  /** What went wrong at the very end, and what could not be put back. */
  problems: string[];
}

export type ChannelResult = RunReading;

/** One site of a well scan, as stored. */
export interface SiteReading {
  /** Into the plan's points. */
  index: number;
  cycle: number;
  point: WellPoint;
  /** As the stage reported it. */
  stageMm: [x: number, y: number];
  focusMm?: number;
  /** In the order of the protocol's `read`. */
  channels: ChannelResult[];
}
