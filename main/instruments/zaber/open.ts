import type { Transport } from '../../transport/transport';
import { AsciiLine } from './ascii/line';
import { BinaryLine } from './binary/line';
import type { ZaberLine, ZaberLineOptions, ZaberProtocol } from './line';

/** The driver for a protocol. It sends nothing yet. */
export function zaberLine(
  protocol: ZaberProtocol,
  transport: Transport,
  options?: ZaberLineOptions,
): ZaberLine {
  return protocol === 'zaber-ascii' ? new AsciiLine(transport, options) : new BinaryLine(transport, options);
}
