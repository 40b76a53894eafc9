import type { CallOptions, SafeValues, Watchdog, WatchdogStatus } from '../../io';
import { withChecksum } from '../frame';
import type { Link } from '../link';

/** What the makers' watchdogs share. */
export abstract class DconWatchdog implements Watchdog {
  readonly fedByBroadcast: boolean = true;

  /** Tripped, on a module that would take writes all the same. */
  refusesWrites = false;

  constructor(protected readonly link: Link) {}

  abstract status(options: CallOptions): Promise<WatchdogStatus>;
  abstract arm(timeoutS: number, safe: SafeValues, options: CallOptions): Promise<void>;
  abstract disarm(options: CallOptions): Promise<void>;

  feed(options: CallOptions): Promise<void> {
    return this.link.line.broadcast(
      this.link.checksum ? withChecksum('~**') : '~**',
      'feed the watchdogs',
      options,
    );
  }
}

export const tenths = (seconds: number): number => Math.round(seconds * 10);
