import type { Xy } from '../../../shared/plate/xy';
import type { ImagingPlan } from '../../../shared/scan/plan';
import type { Clock } from '../../clock';
import type { MotionAxis } from './axis';
import type { MotionDevice } from './device';

/** What imaging needs of a bench. */
export interface ImagingBench {
  clock: Clock;
  axes: { byRole(role: 'x' | 'y' | 'focus'): { driver: MotionAxis; device: MotionDevice } | undefined };
  report(kind: 'device', text: string): void;
}

export interface ImagingOptions {
  signal: AbortSignal;
  /** From 0. In TDI mode a pass counts as one frame. */
  firstFrame: number;
  pauseRequested(): boolean;
  /** Counts from the start of the plan. The last call, however the run ends, says where to resume. */
  onProgress(framesDone: number, stageMm?: Xy): void;
}

/** Imaging scans that the stages time by themselves. */
export interface StreamedImaging {
  /** Whether this bench's stage can; with `refocusing`, also moving the focus between exposures. */
  canStream(bench: ImagingBench, options?: { refocusing?: boolean }): Promise<boolean>;
  /** How long the stage will stand waiting for the PC, beyond the planner's set-up time. */
  waitingS(bench: ImagingBench, plan: ImagingPlan): Promise<number>;
  /**
   * Returns early when a pause is asked for. However it ends, nothing is left armed.
   * The caller has checked limits and homing, and owns the axes.
   */
  run(bench: ImagingBench, plan: ImagingPlan, options: ImagingOptions): Promise<void>;
}
