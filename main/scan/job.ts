import type { Xy } from '../../shared/plate/xy';
import type { SiteReading } from '../../shared/scan/state';
import type { Activity } from '../bench/activities';
import type { Bench } from '../bench/bench';
import type { RunWriter } from '../runs/writer';

/** What a scan lends its job, from a start or a resume to the next pause. */
export interface JobContext {
  bench: Bench;
  activity: Activity;
  /** Aborts when the scan is stopped, when a line that it uses is lost, and when its output changes by itself. */
  signal: AbortSignal;
  run: RunWriter | undefined;
  pauseRequested(): boolean;
  /** Throws unless the scan's outputs have stayed as it set them. */
  confirmOutputs(): Promise<void>;
  /** Resolves at that time on the bench's clock, or sooner when a pause is asked for. */
  waitUntil(dueMs: number): Promise<void>;
  /** Call after each site or frame has been stored. */
  advanced(stageMm?: Xy, reading?: SiteReading): void;
}

/** The work of one kind of scan. The scan round it owns the states, the tuning and the clean-up. */
export interface Job {
  readonly total: number;
  readonly done: number;
  readonly cycle: number;
  leftS(): number;
  /** Goes on from `done`. Returns at the end, or at the first checkpoint after a pause is asked for. */
  work(context: JobContext): Promise<void>;
}
