// The role of a device that gives readings and drives outputs. The bench polls, scales, names and guards on top of it.

import type { BenchConfig } from '../../shared/bench/config';
import type { ModuleConfig, OutputValue } from '../../shared/bench/io-config';
import type { ChannelSpec } from '../../shared/bench/io-state';
import type { Priority } from '../transport/line-queue';

export interface CallOptions {
  signal?: AbortSignal;
  /** @internal Its place in the line's queue. */
  priority?: Priority;
}

export interface ReadOptions extends CallOptions {
  /**
   * Waits for a conversion that started after the call (`true`) or after this time on the bus's clock.
   * No two fresh reads of a channel give the same conversion.
   */
  fresh?: boolean | number;
}

/** A measurement in its range's unit, or the reason why there is none. */
export type ChannelValue = { value: number } | { value: null; reason: string; beyond?: 'above' | 'below' };

/** One open line. It lives as long as its transport. */
export interface IoBus {
  /** With reads only. Rejects with `reply-timeout` when nothing answers; the bench then tries again. */
  identify(wanted: WantedDevice, options: CallOptions): Promise<IoIdentity>;
  /** One command as typed in the terminal. Gives the reply, or undefined for silence. An abort drops it if unsent. */
  send(text: string, options?: Pick<CallOptions, 'signal'>): Promise<string | undefined>;
  /** Whether a typed command is known to change nothing. Any other is refused while an alarm holds an output here. */
  onlyReads?(text: string): boolean;
  /** What it sends before the port closes, such as a command that ends a stream. Never rejects. */
  close?(): Promise<void>;
}

export interface WantedDevice {
  address: number;
  /** Its entry in the bench, and the bench, for what that entry names. */
  config: Partial<ModuleConfig>;
  bench: BenchConfig;
  /** What answered here last, also on an earlier transport. */
  last: IoIdentity | undefined;
  /**
   * How hard to look where a protocol has variants: `all` as the line opens, `usual` as last seen, and now and then
   * `other`, in case the device was changed.
   */
  variants: 'all' | 'usual' | 'other';
}

export interface IoIdentity {
  /** For messages, after "the": "ADAM-4017 at address 1". */
  readonly title: string;
  /** As the device reports it. */
  readonly name?: string;
  /** Its model's or profile's key. Another one at this address is a wrong device. */
  readonly model?: string;
  /** The model, as users know it. */
  readonly label?: string;
  readonly firmware?: string;
  /** Reads its settings. With `wasOffline` it may just have been powered up. Rejects with `unknown-model`. */
  open(options: CallOptions, wasOffline: boolean): Promise<IoDevice>;
}

export interface InputValues {
  /** In the order asked. */
  values: ChannelValue[];
  /** By channel, where the same reply told them. */
  outputs?: readonly OutputValue[];
}

/** A call that rejects with `reply-timeout` or `bad-reply` takes the device offline until it is identified again. */
export interface IoDevice {
  /** Such as "8 voltage inputs". */
  readonly description: string;
  readonly inputs: readonly ChannelSpec[];
  /** By channel. */
  readonly outputs: readonly ChannelSpec[];
  /** The cheapest read that shows it is still there. */
  ping(options: CallOptions): Promise<unknown>;
  /** Takes members of `inputs`. A value that the device marks as bad is missing, and no error. */
  read(inputs: readonly ChannelSpec[], options: ReadOptions): Promise<InputValues>;
  /** How long so many fresh reads in a row take. `enabledCount` is for a `mask` other than the present one. */
  freshReadMs(inputs: readonly ChannelSpec[], samples: number, enabledCount?: number): number;
  /** Asks the device. Undefined for an output that it cannot report. */
  readOutputs(channels: readonly number[], options: CallOptions): Promise<(OutputValue | undefined)[]>;
  /** Throws `out-of-range` for a number that an analog output cannot give. */
  checkOutput(channel: number, value: number): void;
  /** A relay gets a boolean. Resolves with the value as read back, or rejects with `write-unconfirmed`. */
  setOutput(channel: number, value: OutputValue, options: CallOptions): Promise<OutputValue>;

  readonly mask?: InputMask;
  readonly watchdog?: Watchdog;
  /** Whether it has been powered up since this was last asked. */
  hasRestarted?(options: CallOptions): Promise<boolean>;
  /** The maker's codes of its ranges, from which the simulator builds its twin. */
  readonly rangeCodes?: number[];
}

/** Inputs that share one converter, and are renewed sooner when fewer are on. */
export interface InputMask {
  readonly enabled: boolean[];
  set(enabled: readonly boolean[], options: CallOptions): Promise<void>;
}

/** By channel. Without one, a digital output goes off and an analog output takes the value that it has stored. */
export type SafeValues = readonly (boolean | number | undefined)[];

export interface WatchdogStatus {
  armed: boolean;
  tripped: boolean;
}

/** A device's own timer, which sets its outputs to safe values when the PC falls silent. */
export interface Watchdog {
  /** Whether feeding it needs no answer from the device. */
  readonly fedByBroadcast: boolean;
  status(options: CallOptions): Promise<WatchdogStatus>;
  /** Drives the outputs to their safe values first where `mustSwitchToArm` says so. */
  arm(timeoutS: number, safe: SafeValues, options: CallOptions): Promise<void>;
  disarm(options: CallOptions): Promise<void>;
  feed(options: CallOptions): Promise<void>;
  /** Where a trip is latched. */
  clearTrip?(options: CallOptions): Promise<void>;
  /** Where a device can store no safe value but the one that it is driving. */
  mustSwitchToArm?(safe: SafeValues, options: CallOptions): Promise<boolean>;
}
