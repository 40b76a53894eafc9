import { BenchlineError } from '../../../shared/errors';
import type { Product } from '../../../shared/motion/product';
import type { Recovery } from '../../../shared/motion/remedy';
import type { PropertyName, PropertyReading, PropertyValue } from '../../../shared/motion/properties';
import type { AxisUnit, StepSize } from '../../../shared/motion/units';

export interface AxisWarning {
  flag: string;
  meaning: string;
  /** @internal */
  remedy?: Recovery;
}

/** By a knob or joystick, or pushed while at rest. Both stay set until the next move, even if the stage came back. @internal */
export const wasMovedByHand = (warnings: readonly AxisWarning[]): boolean =>
  warnings.some(({ flag }) => flag === 'NC' || flag === 'WM');

export interface AxisStatus {
  position: number;
  moving: boolean;
  homed: boolean;
  parked: boolean;
  warnings: AxisWarning[];
}

/** Lengths are in the axis's unit, and times in seconds. */
export interface AxisMotion {
  travel: [min: number, max: number];
  speedPerS: number;
  topSpeedPerS: number;
  accelerationPerS2: number;
}

export interface WaitOptions {
  signal?: AbortSignal;
}

export interface ReadOptions extends WaitOptions {
  /** @internal `poll` lets everything else on the line go first. */
  priority?: 'read' | 'poll';
}

/** Aborting the signal stops the axis. */
export interface MoveOptions extends WaitOptions {
  /** False returns once the move is accepted; `waitUntilIdle` then reports how it ended. */
  wait?: boolean;
  /** For this move alone. Needs `takesSpeedPerMove`. */
  speedPerS?: number;
}

/** What every motor can do. Positions are in `unit`. */
interface Moves {
  /** For messages, such as "X-LSM200A (device 2)". */
  readonly label: string;
  /** The stage's own id, which on a controller is that of the peripheral. */
  readonly productId: number;
  /** @internal The product's name, or words for its id where that is unknown. */
  readonly model: string;
  /** Microsteps in a full step; 1 for a motor that has no steps. */
  readonly resolution: number;
  readonly unit: AxisUnit;
  /** One microstep, in `unit`. */
  readonly microstep: number;
  readonly takesSpeedPerMove: boolean;

  /** Gives a unit to a stage that the product table lacks, or overrides the table. Sends nothing. */
  useStepSize(stepSize: StepSize | undefined): void;

  position(options?: ReadOptions): Promise<number>;
  status(options?: ReadOptions): Promise<AxisStatus>;
  motion(options?: WaitOptions): Promise<AxisMotion>;

  /** Moves resolve with the position that the device reported on arrival, or undefined when not waited for. */
  home(options?: MoveOptions): Promise<number | undefined>;
  moveAbsolute(position: number, options?: MoveOptions): Promise<number | undefined>;
  moveRelative(distance: number, options?: MoveOptions): Promise<number | undefined>;
  /** Runs until stopped or at the end of travel. */
  moveAtSpeed(speedPerS: number, options?: WaitOptions): Promise<void>;
  /** Goes ahead of the queue, and drops this axis's queued moves. Resolves once accepted. */
  stop(): Promise<void>;
  /** Resolves with the position at rest, or rejects with the reason why the last move failed. */
  waitUntilIdle(options?: WaitOptions): Promise<number>;
  setParked(parked: boolean, options?: WaitOptions): Promise<void>;
}

/** Settings and positions that the device itself keeps. */
export interface StoredSettings {
  moveToStored(slot: number, options?: MoveOptions): Promise<number | undefined>;
  /** Slots are 1 to 16. An unused one holds 0. */
  storedPosition(slot: number, options?: WaitOptions): Promise<number>;
  /** Keeps the present position in the device, and resolves with it. */
  storePosition(slot: number, options?: WaitOptions): Promise<number>;

  /** Rejects with `unsupported` for a property that this device lacks. */
  get<Name extends PropertyName>(name: Name, options?: WaitOptions): Promise<PropertyValue<Name>>;
  /** Resolves with the value read back, which the device may have rounded. */
  set<Name extends PropertyName>(
    name: Name,
    value: PropertyValue<Name>,
    options?: WaitOptions,
  ): Promise<PropertyValue<Name>>;
  /** Reads all 28, and says which of them this device lacks. */
  properties(options?: WaitOptions): Promise<PropertyReading[]>;
}

/** How long a servo must stay on its target before it reports the end of a move. */
export interface Settling {
  readMs(options?: WaitOptions): Promise<number>;
  writeMs(ms: number, options?: WaitOptions): Promise<void>;
}

interface Extras {
  /** @internal The scale in the driver's own product table, which the bench's rows and `useStepSize` override. */
  readonly stockSize?: Product['size'];
  /** @internal It was built to order, so no table's scale applies. */
  readonly modified?: boolean;
  /** @internal Parking it parks every axis of its device. */
  readonly parksWholeDevice?: boolean;
  /** @internal For a warning or an error that names this remedy. */
  recover?(remedy: Recovery, options?: WaitOptions): Promise<void>;
  /** @internal */
  readonly settling?: Settling;
  /** @internal By when, on the line's clock, the last move is known to have ended. */
  readonly restedByMs?: number;
}

/** The role of one motor, whichever protocol drives it. The optional members are extras that only some have. */
export interface MotionAxis extends Moves, Extras, Partial<StoredSettings> {}

/** One motor that keeps its settings, as every Zaber axis does. Positions are in `unit`. */
export interface Axis extends Moves, Extras, StoredSettings {
  /** Undefined for an id that the product table lacks. */
  readonly product: Product | undefined;
}

const keepsSettings = (axis: MotionAxis): axis is MotionAxis & StoredSettings =>
  axis.properties !== undefined;

export function settingsOf(axis: MotionAxis): StoredSettings {
  if (keepsSettings(axis)) return axis;
  throw new BenchlineError('unsupported', `${axis.label} keeps no settings or positions of its own.`, {
    device: axis.label,
  });
}
