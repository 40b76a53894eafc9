import type { LineProtocol } from '../../../shared/bench/protocols';
import type { Product } from '../../../shared/motion/product';
import type { LineOptions } from '../../transport/transport';
import type { MotionAxis, WaitOptions } from './axis';
import type { MotionDevice } from './device';
import type { StreamedImaging } from './imaging';

export interface MotionLineOptions extends LineOptions {
  /** How long to wait for a reply, in place of the usual half second or so. For slow networks. */
  replyTimeoutMs?: number;
  /** Extends the product table. */
  products?: readonly Product[];
  /** Hears of a move that failed while nobody waited for it. Without this, the process prints a warning. */
  onMoveFailed?: (error: Error, axis: MotionAxis) => void;
}

export interface SwitchOptions extends WaitOptions {
  /** Every device on the line, unless given. */
  address?: number;
}

/** What an exchange costs on the wire, for the time estimate of a scan. */
export interface WireBytes {
  /** The command that starts the longest move, and the reply that shows its end. */
  move: number;
  /** Asking one device for its status. */
  check: number;
}

/**
 * One port and the chain of devices on it. Closing it closes its transport.
 * The optional members are extras that only some protocols have.
 */
export interface MotionLine extends AsyncDisposable {
  readonly protocol: LineProtocol;
  /** @internal */
  readonly wireBytes: WireBytes;
  /** @internal */
  readonly imaging?: StreamedImaging;
  /** Lists the devices by address, with reads only. Rejects with `address-conflict` when two share one. */
  detect(options?: WaitOptions): Promise<MotionDevice[]>;
  /** Identifies one device, with reads only, and gives the same object each time. */
  device(address: number, options?: WaitOptions): Promise<MotionDevice>;
  /** Sends one command as typed in a terminal, and resolves with the replies as lines of text. */
  sendText(text: string, options?: WaitOptions): Promise<string[]>;
  /** Goes ahead of the queue, drops all queued moves, and stops every device, known to us or not. */
  stopAll(): Promise<void>;
  renumber?(options?: WaitOptions): Promise<MotionDevice[]>;
  switchProtocol?(options?: SwitchOptions): Promise<{ protocol: LineProtocol; baud: number }>;
  close(): Promise<void>;
}
