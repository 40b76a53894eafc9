import { PROTOCOL_LABELS, type LineProtocol } from '../../shared/bench/protocols';
import { BenchlineError } from '../../shared/errors';
import type { Transport } from '../transport/transport';
import { dcon } from './dcon/protocol';
import type { IoBus } from './io';
import { modbusRtu, modbusTcp } from './modbus/protocol';
import type { MotionLine, MotionLineOptions } from './motion/line';
import type { IoLineOptions, ProtocolDriver } from './protocol';
import { text } from './text/protocol';
import { zaberAscii, zaberBinary } from './zaber/protocol';

/** The only way from the rest of the program into a protocol's folder. */
export const DRIVERS: Record<LineProtocol, ProtocolDriver> = {
  dcon,
  'zaber-ascii': zaberAscii,
  'zaber-binary': zaberBinary,
  'modbus-rtu': modbusRtu,
  'modbus-tcp': modbusTcp,
  text,
};

function lacks(protocol: LineProtocol, what: string): never {
  throw new BenchlineError('unsupported', `A line of ${PROTOCOL_LABELS[protocol]} has no ${what}.`);
}

export function openIoLine(protocol: LineProtocol, transport: Transport, options: IoLineOptions): IoBus {
  return DRIVERS[protocol].openIo?.(transport, options) ?? lacks(protocol, 'channels');
}

export function openMotionLine(
  protocol: LineProtocol,
  transport: Transport,
  options: MotionLineOptions = {},
): MotionLine {
  return DRIVERS[protocol].openMotion?.(transport, options) ?? lacks(protocol, 'stages');
}
