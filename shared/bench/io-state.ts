import type { OutputValue } from './io-config';

/** One channel at one moment. `atMs` is on the bench's monotonic clock; digital inputs read 0 or 1. */
export type Reading = { channel: string; atMs: number } & (
  | { value: number }
  | {
      value: null;
      reason: string;
      /** Set when the signal is off the scale, in terms of the shown value. */
      beyond?: 'above' | 'below';
    }
);

export interface InputInfo {
  name: string;
  kind: 'analog' | 'digital' | 'counter';
  /** After scaling. Undefined until the module has answered, since only it knows its range. */
  unit: string | undefined;
  color?: string;
  /** What it can show, after scaling, where that is known. */
  range?: [low: number, high: number];
  computed?: boolean;
}

export interface OutputState {
  name: string;
  kind: 'relay' | 'analog';
  unit?: string;
  range?: [low: number, high: number];
  /** As the module last reported it; null when that is not known. */
  value: OutputValue | null;
  /** Why the value is unknown or the last write failed. */
  problem?: string;
  /** The alarm that holds it, and why, as a sentence. */
  heldBy?: string;
}

/** An analog output rounds what it is given, by up to this much of its unit. */
const ROUNDING = 0.01;

/** False when the value is not known, or the output has no safe state. */
export function isAtSafeState(value: OutputValue | null, safe: OutputValue | undefined): boolean {
  return value !== null && Math.abs(Number(value) - Number(safe)) < ROUNDING;
}

/** One thing on a device that can be given a name, as the device describes it. */
export interface ChannelSpec {
  kind: 'analog' | 'digital' | 'counter' | 'relay' | 'analog-output';
  /** From 0. Inputs, counters and outputs each have their own numbers. */
  channel: number;
  /** Such as "Set point". Without one it goes by its kind and number. */
  label?: string;
  unit?: string;
  range?: [low: number, high: number];
  /** Such as "Type K, 0 to 1370 °C". */
  rangeLabel?: string;
  /** A counter goes back to 0 in place of this count. */
  wrapsAt?: number;
}

/** What an input reads before scaling, whether or not it has a name. */
export interface SlotValue extends Pick<ChannelSpec, 'kind' | 'channel'> {
  value: number | null;
  reason?: string;
}

export interface ModuleStatus {
  line: string;
  address: number;
  /** 'busy' while its settings are being changed. */
  state: 'online' | 'offline' | 'unknown-model' | 'busy';
  problem?: string;
  /** As the module reports it. */
  name?: string;
  /** Its row in the model table, such as '4017+', and that row's label. */
  model?: string;
  label?: string;
  firmware?: string;
  description?: string;
  /** Known once it has answered. */
  channels?: ChannelSpec[];
  rangeCodes?: number[];
  /** By channel, where its inputs share a converter and the user can switch some off. */
  enabled?: boolean[];
  watchdog?: 'armed' | 'tripped';
}

/** Which channels of an analog input module the user has switched on. */
export interface ChannelMask {
  line: string;
  address: number;
  enabled: boolean[];
}
