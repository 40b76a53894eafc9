import type { Fault } from '../errors';
import type { RunOutcome } from '../runs/records';

/** `pausing` holds before the next step, never inside one. */
export type SequencePhase = 'running' | 'pausing' | 'paused' | 'ending' | 'ended';

export interface Lap {
  /** The repeat or sweep. */
  number: string;
  /** From 1. */
  lap: number;
  of?: number;
}

export interface SequenceState {
  phase: SequencePhase;
  /** The step that is under way or, while paused, the one that comes next. */
  number?: string;
  /** Outermost first. */
  laps: Lap[];
  /** What the operator is being asked. */
  question?: string;
  /** How far a scan step has come, and why it paused by itself if it did. */
  scan?: { done: number; total: number; fault?: Fault };
  checks: { passed: number; failed: number };
  outcome?: RunOutcome;
}

export interface StepProblem {
  /** Empty for the sequence as a whole. */
  number: string;
  /** An error keeps the sequence from running; a warning does not. */
  level: 'error' | 'warning';
  message: string;
  /** Homing this axis first would mend it. */
  unhomed?: string;
}
