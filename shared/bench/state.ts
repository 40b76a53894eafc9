import type { BenchConfig } from './config';
import type { LineProtocol } from './protocols';

export interface LineState {
  name: string;
  protocol: LineProtocol;
  /** The port in use, which differs from the saved one when the adapter has a new name. */
  endpoint: string;
  status: 'connecting' | 'open' | 'down' | 'closed';
  problem?: string;
  /** Of its latest exchanges. */
  roundTrip?: RoundTrip;
}

export interface RoundTrip {
  /** From sending a command until the end of its reply. */
  totalMs: number;
  /** The part of that which is not the bytes' own time: the adapter, the network and the device. */
  delayMs: number;
}

/** Whether the delay is of the size that a USB adapter's latency timer gives. A longer one is the device's own. */
export const suggestsSlowAdapter = ({ delayMs }: RoundTrip): boolean => delayMs >= 6 && delayMs <= 40;

/** What a run records about the hardware that made it. */
export interface DeviceRecord {
  line: string;
  address: number;
  model: string;
  firmware?: string;
  serialNumber?: string;
}

/** Something that is running, and the axes and outputs that it alone may use meanwhile. */
export interface ActivityInfo {
  id: number;
  kind: 'recording' | 'scan' | 'sequence' | 'manual';
  label: string;
  axes: string[];
  outputs: string[];
  /** The channels that it reads, which others may read too. Left out, any of them. */
  inputs?: string[];
  /** A manual one that drives the stage by itself for a while, so that its controls are locked as they are by a run. */
  locksControls?: boolean;
}

/** What a Stop all did, and what it left. */
export interface StopReport {
  /** The labels of the activities that it ended. */
  ended: string[];
  /** Each output that is on or away from zero, or may be, as a sentence. */
  live: string[];
  /** What could not be reached. */
  problems: string[];
}

/** Something that happened on the bench. Runs store these and charts mark them. */
export interface BenchEvent {
  kind: 'output' | 'alarm' | 'alarm-cleared' | 'gap' | 'restored' | 'device' | 'stop-all' | 'note';
  atMs: number;
  text: string;
  /** The channel, output, axis or line that it concerns. */
  subject?: string;
}

interface BenchState {
  config: BenchConfig;
  simulated: boolean;
  /** Where it is saved. The demo bench has no file. */
  path: string | undefined;
  lines: LineState[];
  activities: ActivityInfo[];
}

export interface WorkbenchState {
  bench: BenchState | undefined;
  /** Bench files, the latest first. */
  recent: string[];
  /** Why the last bench could not be reopened. */
  problem?: string;
}
