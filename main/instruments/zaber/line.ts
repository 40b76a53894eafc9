import { BenchlineError } from '../../../shared/errors';
import type { Axis, WaitOptions } from '../motion/axis';
import type { DeviceIdentity, MotionDevice } from '../motion/device';
import type { MotionLine, MotionLineOptions, SwitchOptions } from '../motion/line';

export type ZaberProtocol = 'zaber-ascii' | 'zaber-binary';

export interface ZaberIdentity extends DeviceIdentity {
  /** The device's own id, which on a controller is not that of its stages. */
  productId: number;
}

export interface ZaberLineOptions extends Omit<MotionLineOptions, 'onMoveFailed'> {
  /** Hears of a move that failed while nobody waited for it. Without this, the process prints a warning. */
  onMoveFailed?: (error: Error, axis: Axis) => void;
}

export interface ZaberDevice extends MotionDevice {
  readonly identity: ZaberIdentity;
  /** Empty for a joystick. */
  readonly axes: readonly Axis[];
  /** Counts from 1, which is the default. */
  axis(number?: number): Axis;
  /** Factory settings. The stored positions are lost. */
  restoreDefaults(options?: WaitOptions): Promise<void>;
}

/** One port and the chain of devices on it. Closing it closes its transport. */
export interface ZaberLine extends MotionLine {
  readonly protocol: ZaberProtocol;
  /** Lists the devices by address, with reads only. Rejects with `address-conflict` when two share one. */
  detect(options?: WaitOptions): Promise<ZaberDevice[]>;
  /** Identifies one device, with reads only, and gives the same object each time. */
  device(address: number, options?: WaitOptions): Promise<ZaberDevice>;
  /** Numbers the chain from 1, nearest the PC first. Devices obtained earlier must not be used afterwards. */
  renumber(options?: WaitOptions): Promise<ZaberDevice[]>;
  /** Changes to the other protocol, and resolves once that is in force, with how to open the port again. */
  switchProtocol(options?: SwitchOptions): Promise<{ protocol: ZaberProtocol; baud: number }>;
}

export function deviceLabel(model: string, address: number): string {
  return `${model} (device ${address})`;
}

export function pickAxis<Kind extends Axis>(axes: readonly Kind[], number: number, label: string): Kind {
  const axis = axes[number - 1];
  if (axis) return axis;
  const has = axes.length === 1 ? 'one axis' : `${axes.length || 'no'} axes`;
  throw new BenchlineError(
    'wrong-device',
    `${label} has ${has}, so it has no axis ${number}. Check the device and axis numbers.`,
    { device: label, axis: number },
  );
}
