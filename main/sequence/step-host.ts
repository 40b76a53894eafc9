import type { Protocol } from '../../shared/scan/protocol';
import type { StepNode } from '../../shared/sequence/outline';
import type { Lap, Wanted } from '../../shared/sequence/state';
import type { Activity } from '../bench/activities';
import type { Bench } from '../bench/bench';
import type { RunWriter } from '../runs/writer';
import type { OwnedOutputs } from './owned-outputs';
import type { PlacedAxes } from './placed-axes';
import type { SequenceReader } from './readings';
import type { TimedSteps } from './timed-steps';
import type { Verdicts } from './verdicts';

/** What the steps need from the run that they are part of. */
export interface StepHost {
  bench: Bench;
  run: RunWriter;
  reader: SequenceReader;
  outputs: OwnedOutputs;
  verdicts: Verdicts;
  timed: TimedSteps;
  placed: PlacedAxes;
  use: { activity: Activity; signal: AbortSignal };
  /** Comes before every step, and holds while the run is paused. Says whether it held. */
  checkpoint(node: StepNode, laps: Lap[]): Promise<boolean>;
  /** The conditions were not those that the steps set. The run goes on, but cannot pass. */
  noteDisturbance(why: string): void;
  /** Resolves with an answer that will do, or with undefined when there are no more parts. */
  ask(question: string, wanted: Omit<Wanted, 'id'>): Promise<string | undefined>;
  /** `changes` says in words which of the set-up's numbers the step has changed, if any. */
  scan(protocol: Protocol, changes: string): Promise<void>;
  /** Reads the outputs back, and throws unless they are as the steps left them. Nothing is judged without it. */
  confirmOutputs(): Promise<void>;
}

/** Ends a sequence early and in good order: it has done its job, and the verdict is "fail". */
export class CheckFailed extends Error {}

/** Ends one part early. The sequence goes on with the next. */
export class PartFailed extends Error {}

/** Ends the repeat that a part is in. */
export class NoMoreParts extends Error {}
