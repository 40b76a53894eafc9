import { DEFAULT_BAUD } from '../../../shared/bench/protocols';
import { endStrayLine, type ProbeOptions, type ProtocolDriver, type Seen } from '../protocol';
import { AsciiLine } from './ascii/line';
import { BinaryLine } from './binary/line';
import { describeFound } from './found';
import type { ZaberLine } from './line';

const RATES = [115200, 9600, 57600, 38400, 19200];

async function* probeChain(line: ZaberLine, { signal, onStep }: ProbeOptions): AsyncGenerator<Seen> {
  onStep(0);
  for (const device of await line.detect({ signal })) yield await describeFound(device, signal);
}

/** Loaded on use, since it needs SQLite. */
const readProducts: ProtocolDriver['readProducts'] = async (path, ids) =>
  (await import('./device-database')).readDeviceDatabase(path, ids);

export const zaberAscii: ProtocolDriver = {
  openMotion: (transport, options) => new AsciiLine(transport, options),
  readProducts,
  search: {
    passes: () => [
      { turn: 10, rates: RATES.slice(0, 1) },
      { turn: 30, rates: RATES.slice(1) },
    ],
    async *probe(transport, _, options) {
      await endStrayLine(transport);
      yield* probeChain(
        new AsciiLine(transport, { clock: options.clock, replyTimeoutMs: options.replyTimeoutMs }),
        options,
      );
    },
  },
};

export const zaberBinary: ProtocolDriver = {
  openMotion: (transport, options) => new BinaryLine(transport, options),
  search: {
    // Before anything else at any rate, because a Binary device takes any six bytes for a command.
    passes: () => [{ turn: 0, rates: [DEFAULT_BAUD['zaber-binary'], ...RATES] }],
    probe: (transport, _, options) =>
      probeChain(
        new BinaryLine(transport, { clock: options.clock, replyTimeoutMs: options.replyTimeoutMs }),
        options,
      ),
  },
};
