import type { TravelHeight } from '../motion/legs';
import type { Xy } from '../plate/xy';
import type { FocusSurface } from './focus-surface';
import type { FocusPoint, ImagingProtocol, TriggerWiring, WellProtocol } from './protocol';

/** The axis that passes run along. */
export type Direction = 'x' | 'y';

export interface Drive {
  speedMmPerS: number;
  accelerationMmPerS2: number;
}

/** What the planner needs to know of one axis. */
export interface AxisModel extends Drive {
  name: string;
  travelMm: [min: number, max: number];
  softLimitsMm?: [min: number, max: number];
  microstepMm: number;
  /** Unknown until the axis is homed. */
  positionMm?: number;
  approachMm?: number;
  travelHeight?: TravelHeight;
}

export interface StageModel {
  x: AxisModel;
  y: AxisModel;
  focus?: AxisModel;
  /** X and Y are on one device that has streams and triggers. */
  streams: boolean;
  /** What a move paced by the PC spends on the wire, beyond the motion itself. */
  moveOverheadS: number;
  /** Asking every axis whether it has stayed in its place. */
  checkS: number;
  /** What a slow adapter adds to each exchange. The two above include it. */
  delayS?: number;
}

/** How long the bench's modules take. */
export interface IoModel {
  /** From asking for fresh readings of the protocol's channels to having every sample. */
  readS: number;
  /** One confirmed change of an output. */
  switchS: number;
}

export interface PlanPoint {
  xMm: number;
  yMm: number;
  /** Absolute, on the focus axis. */
  focusMm?: number;
  /** The well's name, or the listed position's. */
  well?: string;
  /** From 1, row by row, where a well has more than one. */
  site?: number;
}

export interface WellPoint extends PlanPoint {
  well: string;
  /** From 0. A listed position has neither. */
  row?: number;
  column?: number;
}

interface PlanBase {
  /** With the protocol's tuning applied. */
  stage: StageModel;
  durationS: number;
  warnings: string[];
  /** Why this plan can be shown but not run. */
  refusal?: string;
  focus?: PlanFocus;
  /** The one focus of a scan without a surface, a map or a list of them, where the scan must know it. */
  fixedFocusMm?: number;
  focusRangeMm?: [lowest: number, highest: number];
  /** The shape that a focus map must have. Undefined where none can apply. */
  focusMapShape?: [rows: number, columns: number];
}

export interface WellPlan extends PlanBase {
  kind: 'wells';
  protocol: WellProtocol;
  /** One read of the plate, in visiting order. */
  points: WellPoint[];
  cycles: number;
  /** One read of the plate, with the trip back to its first point. */
  cycleS: number;
  /** That trip. */
  returnS: number;
  /** From standing at the first point to having its reading, with the dark reading before it. */
  firstReadS: number;
}

/** A straight run of evenly spaced frames. In TDI mode, one sweep, which counts as one frame. */
export interface Pass {
  frames: number;
  firstMm: Xy;
  /** The last frame; in TDI mode, the end of the sweep. */
  lastMm: Xy;
  /** Where the run-up starts and the run-out ends. In area mode, the same as `firstMm` and `lastMm`. */
  startMm: Xy;
  endMm: Xy;
  /** False on the way back. */
  forward: boolean;
  well?: string;
  /** The first frame's site. */
  site?: number;
  /** A listed position's own focus. */
  focusMm?: number;
}

export interface Frame extends PlanPoint {
  /** From 0, in the order of exposure. */
  index: number;
  pass: number;
  /**
   * Whole milliseconds to stand still first, for settling, the focus or the camera: at the frame in area mode,
   * and otherwise at the pass's `startMm`, so that only a pass's first frame has any.
   */
  waitMs: number;
}

export interface TdiPulses {
  /** The travel from one rising edge to the next. */
  pulsePitchUm: number;
  /** Lines that the camera must make from each pulse. */
  multiplier: number;
  pulseRateHz: number;
  lineRateHz: number;
}

export type SpeedLimit =
  'chosen' | 'nyquist' | 'exposure' | 'frame-rate' | 'line-rate' | 'pulse-rate' | 'focus' | 'stage';

export type PlanFocus =
  | { kind: 'surface'; surface: FocusSurface; points: FocusPoint[] }
  | { kind: 'map'; startMm: number; offsetsUm: number[][] };

/** Small whatever the number of frames: `framesOf` expands it. */
export interface ImagingPlan extends PlanBase {
  kind: 'imaging';
  protocol: ImagingProtocol;
  pacing: 'stream' | 'pc';
  direction: Direction;
  passes: Pass[];
  frames: number;
  /** The field of view along the stage's X and Y. */
  fieldMm: Xy;
  /** Along a pass. */
  speedMmPerS: number;
  speedLimit: SpeedLimit;
  /** Which way to turn the camera, in words. */
  cameraTurn: string;
  /** In area mode, whole milliseconds to stand still from the trigger on. */
  holdMs: number;
  trigger: TriggerWiring;
  tdi?: TdiPulses;
}

export type ScanPlan = WellPlan | ImagingPlan;
