import type { OutputValue } from '../bench/io-config';
import type { Fault } from '../errors';
import type { PartVerdict, RunOutcome, RunPart } from '../runs/records';

/** `pausing` holds before the next step, never inside one. */
export type SequencePhase = 'running' | 'pausing' | 'paused' | 'ending' | 'ended';

export interface Lap {
  /** The repeat or sweep. */
  number: string;
  /** From 1. */
  lap: number;
  of?: number;
}

/** What the operator may give for an answer. */
export interface Wanted {
  /** Counts the questions, so that a second press of Enter cannot answer the next one. */
  id: number;
  kind: 'confirmation' | 'number' | 'text' | 'serial';
  unit?: string;
  low?: number;
  high?: number;
  /** The operator can say that there are no more parts. */
  mayFinish?: boolean;
}

export interface OutputSetting {
  name: string;
  value: OutputValue;
  unit?: string;
}

export interface SequenceState {
  phase: SequencePhase;
  /** The step that is under way or, while paused, the one that comes next. */
  number?: string;
  /** Outermost first. */
  laps: Lap[];
  /** What the operator is being asked. */
  question?: string;
  wanted?: Wanted;
  /** The outputs that the run has set, and that are not in their safe states. */
  live: OutputSetting[];
  /** The outputs that were made safe during this pause, and the values that they go back to. */
  madeSafe?: OutputSetting[];
  /** The part under test or, until the next one begins, the last one. `note` says why it cannot pass. */
  part?: RunPart & { note?: string; warning?: string };
  /** How many parts have had each verdict. */
  verdicts?: Record<PartVerdict, number>;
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
  /** A unit has changed since the step was written. */
  staleUnit?: boolean;
  /** A formula's own field points at it. */
  inFormula?: boolean;
}
