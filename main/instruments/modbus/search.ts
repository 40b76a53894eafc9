import { hasCode } from '../../../shared/errors';
import { MODBUS_PROFILES } from '../../../shared/profiles/built-in-modbus';
import type { ModbusProfile } from '../../../shared/profiles/modbus';
import { describeChannels } from '../profiled/channels';
import type { Search, SearchPass, Seen } from '../protocol';
import { adamModel, icpModel, type Ask } from './identify';
import { ModbusLine, type Framing } from './line';
import { readRequest } from './request';

const LIKELY_RATES = [9600, 19200, 115200, 38400];
const RARE_RATES = [57600, 4800, 2400, 1200];
/** The factory address, and the first that people give. */
const FIRST_ADDRESSES = [1, 2, 3];
const LAST_LIKELY_ADDRESS = 16;
const LAST_ADDRESS = 247;
const PROBE_TIMEOUT_MS = 100;

const TENTH_INPUT = readRequest({ table: 'input', register: 9, count: 1 });

const isNoAnswer = (error: unknown): boolean =>
  hasCode(error, 'command-rejected', 'reply-timeout', 'bad-reply');

/** A Z model gives the name of its sibling with eight inputs, and differs in having ten. */
async function profileFor(model: string | undefined, ask: Ask): Promise<ModbusProfile | undefined> {
  const profiles = MODBUS_PROFILES.filter((row) => model !== undefined && row.model === model);
  const plain = profiles[0];
  const tenInputs = profiles.find(({ name }) => name === `${model}Z`);
  if (!tenInputs) return plain;
  try {
    await ask(TENTH_INPUT);
    return tenInputs;
  } catch (error) {
    if (isNoAnswer(error)) return plain;
    throw error;
  }
}

function describe(address: number, model?: string, profile?: ModbusProfile): Seen {
  if (profile)
    return { address, model: profile.name, profile: profile.name, description: describeChannels(profile) };
  return {
    address,
    model: model ?? 'Modbus device',
    description: 'Add it, then choose its model or describe it',
  };
}

function passes(
  framing: Framing,
  { addresses, full, isSerial }: Parameters<Search['passes']>[0],
): SearchPass[] {
  const usual = Array.from({ length: full ? LAST_ADDRESS : LAST_LIKELY_ADDRESS }, (_, index) => index + 1);
  const wanted = (addresses ?? usual).filter((address) => address > 0 || framing === 'tcp');
  const first = wanted.filter((address) => FIRST_ADDRESSES.includes(address));
  const rest = wanted.filter((address) => !first.includes(address));
  if (framing === 'tcp') {
    return isSerial
      ? []
      : [
          { turn: 26, rates: [], addresses: first },
          { turn: 51, rates: [], addresses: rest },
        ];
  }
  // Even parity is the standard's default, but the modules that we can name ship with none.
  const few = addresses ? wanted : first;
  return [
    { turn: 25, rates: LIKELY_RATES, addresses: first },
    {
      turn: 50,
      rates: full ? LIKELY_RATES : LIKELY_RATES.slice(0, addresses ? undefined : 1),
      addresses: rest,
    },
    ...(isSerial
      ? [
          {
            turn: 55,
            rates: LIKELY_RATES.slice(0, 2),
            addresses: full ? wanted : few,
            parity: 'even' as const,
          },
        ]
      : []),
    ...(isSerial && full ? [{ turn: 60, rates: RARE_RATES, addresses: wanted }] : []),
  ];
}

export const searchFor = (framing: Framing): Search => ({
  passes: (scope) => passes(framing, scope),

  async *probe(transport, addresses, { clock, signal, replyTimeoutMs, onStep }) {
    const line = new ModbusLine(transport, { framing, clock, replyTimeoutMs });
    const hasAnswered = new Set<number>();
    const identify = async (unit: number, timeoutMs: number | undefined): Promise<Seen | undefined> => {
      const target = { unit, label: `device at address ${unit}` };
      // Only the first question has the short timeout.
      const askOnce: Ask = (request) => line.ask(target, request, { signal, timeoutMs, attempts: 1 });
      const askWithRetry: Ask = (request) => line.ask(target, request, { signal });
      let isThere = false;
      try {
        const adam = await adamModel(askOnce);
        isThere = true;
        const model = adam ?? (await icpModel(askWithRetry));
        return describe(unit, model, await profileFor(model, askWithRetry));
      } catch (error) {
        // Some servers answer for every absent unit with an exception of their own.
        if (!isNoAnswer(error)) throw error;
        return isThere ? describe(unit) : undefined;
      }
    };
    // A slow device answers after its turn, and is then asked again.
    transport.received.on((bytes) => hasAnswered.add(bytes[framing === 'tcp' ? 6 : 0] ?? NaN));
    const silent: number[] = [];
    for (const [index, address] of addresses.entries()) {
      onStep(index, address);
      const seen = await identify(address, replyTimeoutMs ?? PROBE_TIMEOUT_MS);
      if (seen) yield seen;
      else silent.push(address);
    }
    for (const address of silent) {
      const seen = hasAnswered.has(address) && (await identify(address, replyTimeoutMs));
      if (seen) yield seen;
    }
  },
});
