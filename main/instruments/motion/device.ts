import type { MotionAxis, WaitOptions } from './axis';

export interface DeviceIdentity {
  productId: number;
  model: string;
  /** As the vendor writes it, such as "5.08" or "7.10". */
  firmware: string;
  serialNumber?: string;
}

/** A stage or a controller at one address of a line. The optional members are extras that only some have. */
export interface MotionDevice {
  readonly address: number;
  readonly identity: DeviceIdentity;
  /** Empty for a joystick. */
  readonly axes: readonly MotionAxis[];
  /** Counts from 1, which is the default. */
  axis(number?: number): MotionAxis;
  /** @internal Rejects with `wrong-device` when another device or stage has taken this one's place. */
  confirmIdentity(options?: WaitOptions): Promise<void>;
  /** Like a power cycle, so the axes need homing afterwards. Resolves once the device answers again. */
  reset(options?: WaitOptions): Promise<void>;
  /** Factory settings. The stored positions are lost. */
  restoreDefaults?(options?: WaitOptions): Promise<void>;
  /** @internal Every axis in one exchange. Empty unless all are at rest, without a warning. */
  restingPositions?(signal?: AbortSignal): Promise<Map<MotionAxis, number>>;
  /** @internal The switch of one of its digital outputs, if it has that one. */
  digitalOutput?(channel: number): Promise<((on: boolean) => Promise<void>) | undefined>;
}
