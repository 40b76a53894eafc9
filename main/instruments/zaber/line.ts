import { BenchlineError } from '../../../shared/errors';
import type { Product } from '../../../shared/zaber/products';
import type { LineOptions } from '../../transport/transport';
import type { Axis, WaitOptions } from './axis';

export type ZaberProtocol = 'zaber-ascii' | 'zaber-binary';

export interface ZaberIdentity {
  productId: number;
  model: string;
  /** As the vendor writes it, such as "5.08" or "7.10". */
  firmware: string;
  serialNumber?: string;
}

export interface ZaberLineOptions extends LineOptions {
  /** Extends the product table. */
  products?: readonly Product[];
  /** Hears of a move that failed while nobody waited for it. Without this, the process prints a warning. */
  onMoveFailed?: (error: Error, axis: Axis) => void;
}

export interface ZaberDevice {
  readonly address: number;
  readonly identity: ZaberIdentity;
  /** Empty for a joystick. */
  readonly axes: readonly Axis[];
  /** Counts from 1, which is the default. */
  axis(number?: number): Axis;
  /** @internal Rejects with `wrong-device` when another device or stage has taken this one's place. */
  confirmIdentity(options?: WaitOptions): Promise<void>;
  /** Like a power cycle, so the axes need homing afterwards. Resolves once the device answers again. */
  reset(options?: WaitOptions): Promise<void>;
  /** Factory settings. The stored positions are lost. */
  restoreDefaults(options?: WaitOptions): Promise<void>;
}

export interface SwitchOptions extends WaitOptions {
  /** Every device on the line, unless given. */
  address?: number;
}

/** One port and the chain of devices on it. Closing it closes its transport. */
export interface ZaberLine extends AsyncDisposable {
  readonly protocol: ZaberProtocol;
  /** Lists the devices by address, with reads only. Rejects with `address-conflict` when two share one. */
  detect(options?: WaitOptions): Promise<ZaberDevice[]>;
  /** Identifies one device, with reads only, and gives the same object each time. */
  device(address: number, options?: WaitOptions): Promise<ZaberDevice>;
  /** Sends one command as typed in a terminal, and resolves with the replies as lines of text. */
  sendText(text: string, options?: WaitOptions): Promise<string[]>;
  /** Goes ahead of the queue, drops all queued moves, and stops every device, known to us or not. */
  stopAll(): Promise<void>;
  /** Numbers the chain from 1, nearest the PC first. Devices obtained earlier must not be used afterwards. */
  renumber(options?: WaitOptions): Promise<ZaberDevice[]>;
  /** Changes to the other protocol, and resolves once that is in force, with how to open the port again. */
  switchProtocol(options?: SwitchOptions): Promise<{ protocol: ZaberProtocol; baud: number }>;
  close(): Promise<void>;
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
