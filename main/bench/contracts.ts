import type { BenchConfig, LineConfig } from '../../shared/bench/config';
import type { BenchEvent, LineState } from '../../shared/bench/state';
import type { BenchlineError } from '../../shared/errors';
import type { Clock } from '../clock';
import type { Emitter } from '../emitter';
import type { Transport } from '../transport/transport';
import type { WireLog } from '../transport/wire-log';
import type { Activities } from './activities';

/** Builds a driver on each transport that a line opens: once at the start, and again after every reconnection. */
export interface LineUser {
  /** Identifies the devices, with reads only. A silent device is the user's to report; throwing takes the line down. */
  attach(transport: Transport): Promise<void>;
  detach(cause: BenchlineError): void;
}

export interface BenchLine {
  readonly config: LineConfig;
  readonly state: LineState;
  readonly log: WireLog;
  use(user: LineUser): void;
  /** Closes and reopens the port. For when every device falls silent: a pulled adapter may give no close event. */
  reconnect(reason: string): void;
}

/** What the bench hands to each of its parts. */
export interface BenchContext {
  /** Always the present one. */
  readonly config: BenchConfig;
  /** Fires after a change that keeps the lines, the devices and the axes, such as a soft limit or a new channel. */
  readonly configChanged: Emitter;
  readonly clock: Clock;
  readonly lines: readonly BenchLine[];
  readonly activities: Activities;
  report(kind: BenchEvent['kind'], text: string, subject?: string): void;
}
