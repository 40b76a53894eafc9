import type { ModuleIdentity } from '../../../shared/dcon/identity';
import { endStrayLine, type Search, type Seen } from '../protocol';
import { DconBus } from './bus';

const LIKELY_RATES = [9600, 115200, 19200, 38400, 57600];
const RARE_RATES = [4800, 2400, 1200, 230400];
/** The factory address, INIT mode's, and the first that people give. */
const FIRST_ADDRESSES = [1, 0, 2, 3];
const LIKELY_ADDRESS_COUNT = 17;
const RETRY_TIMEOUT_MS = 400;

function describe({ address, name, model, firmware, checksum }: ModuleIdentity): Seen {
  const description = model?.description ?? 'A model that Benchline does not know by this name';
  return { address, model: model?.label ?? name, firmware, checksum, description };
}

export const search: Search = {
  passes({ addresses, full }) {
    const wanted = addresses ?? [...Array(full ? 256 : LIKELY_ADDRESS_COUNT).keys()];
    const rates = [...LIKELY_RATES, ...(full ? RARE_RATES : [])];
    return [
      { turn: 20, rates, addresses: FIRST_ADDRESSES.filter((address) => wanted.includes(address)) },
      { turn: 40, rates, addresses: wanted.filter((address) => !FIRST_ADDRESSES.includes(address)) },
    ];
  },

  async *probe(transport, addresses, { clock, signal, replyTimeoutMs, onStep }) {
    await endStrayLine(transport);
    const bus = new DconBus(transport, { clock, replyTimeoutMs });
    // The first question after a change of rate may go unanswered, and a slow module answers after its turn.
    const worthRetrying = new Set(addresses.slice(0, 1));
    let heard = '';
    transport.received.on((bytes) => {
      heard = heard.slice(-2) + Buffer.from(bytes).toString('latin1');
      for (const [reply] of heard.matchAll(/![0-9A-F]{2}/g)) worthRetrying.add(parseInt(reply.slice(1), 16));
    });
    const silent: number[] = [];
    for (const [index, address] of addresses.entries()) {
      onStep(index, address);
      const identity = await bus.probe(address, { signal, timeoutMs: replyTimeoutMs });
      if (identity) yield describe(identity);
      else silent.push(address);
    }
    const timeoutMs = Math.max(RETRY_TIMEOUT_MS, replyTimeoutMs ?? 0);
    for (const address of silent) {
      const identity = worthRetrying.has(address) && (await bus.probe(address, { signal, timeoutMs }));
      if (identity) yield describe(identity);
    }
  },
};
