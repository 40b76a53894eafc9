import { withChecksum } from '../frame';
import type { Link } from '../module';
import type { CallOptions } from '../request';

/** By channel. Without one, a digital output goes off and an analog output takes the value that it has stored. */
export type SafeValues = readonly (boolean | number | undefined)[];

export interface WatchdogStatus {
  armed: boolean;
  tripped: boolean;
}

/** A module's own timer, which sets its outputs to safe values when the PC falls silent. */
export abstract class Watchdog {
  /** Whether feeding it needs no answer from the module. */
  readonly fedByBroadcast: boolean = true;

  constructor(protected readonly link: Link) {}

  abstract status(options: CallOptions): Promise<WatchdogStatus>;
  /** Drives the outputs to their safe values first where `mustSwitchToArm` says so. */
  abstract arm(timeoutS: number, safe: SafeValues, options: CallOptions): Promise<void>;
  abstract disarm(options: CallOptions): Promise<void>;
  /** Only ICP modules latch a trip, and only they can store no safe value but the one that they are driving. */
  clearTrip?(options: CallOptions): Promise<void>;
  mustSwitchToArm?(safe: SafeValues, options: CallOptions): Promise<boolean>;

  feed(options: CallOptions): Promise<void> {
    return this.link.line.broadcast(
      this.link.checksum ? withChecksum('~**') : '~**',
      'feed the watchdogs',
      options,
    );
  }
}

export const tenths = (seconds: number): number => Math.round(seconds * 10);
