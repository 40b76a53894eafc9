// What a protocol's folder gives to the rest of the program.

import type { BenchConfig, LineConfig } from '../../shared/bench/config';
import type { FoundDevice } from '../../shared/bench/discovery';
import type { Product } from '../../shared/motion/product';
import type { Clock } from '../clock';
import type { LineOptions, Transport } from '../transport/transport';
import type { IoBus } from './io';
import type { MotionLine, MotionLineOptions } from './motion/line';

export interface ProtocolDriver {
  /** One of these two, as its role says. Neither sends anything. */
  openIo?(transport: Transport, options: IoLineOptions): IoBus;
  openMotion?(transport: Transport, options: MotionLineOptions): MotionLine;
  /** Absent where no question is safe to ask of an unknown device. */
  search?: Search;
  /** Looks ids up in the maker's own database, which the user brings as a file. */
  readProducts?(path: string, ids: readonly number[]): Promise<Product[]>;
}

export interface IoLineOptions extends LineOptions {
  clock: Clock;
  /** In place of the protocol's usual wait, beyond the time that the bytes take. */
  replyTimeoutMs?: number;
  /** The present one, for a terminal that must know the line's profile. */
  bench(): BenchConfig;
  lineName: string;
}

export interface Search {
  /** The passes that are worth making. Those of all protocols are made in the order of their turns. */
  passes(scope: { addresses?: readonly number[]; full?: boolean; isSerial: boolean }): SearchPass[];
  /** Asks who is there, with reads only. */
  probe(transport: Transport, addresses: readonly number[], options: ProbeOptions): AsyncIterable<Seen>;
}

export interface SearchPass extends Pick<LineConfig, 'parity' | 'stopBits'> {
  /** Turn 0 is for devices that take any bytes for a command. Likely settings have turns below 30. */
  turn: number;
  rates: readonly number[];
  /** Left out where the whole line is asked at once. */
  addresses?: readonly number[];
}

export type Seen = Omit<FoundDevice, 'protocol' | 'endpoint' | 'baud' | 'parity' | 'stopBits'>;

export interface ProbeOptions {
  clock: Clock;
  signal: AbortSignal | undefined;
  replyTimeoutMs?: number;
  onStep(index: number, address?: number): void;
}

/** Ends the part-line that an earlier pass left in a device's buffer, which would spoil the first question. */
export function endStrayLine(transport: Transport): Promise<void> {
  return transport.write(Uint8Array.of(0x0d));
}
