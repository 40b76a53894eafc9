import { isBitTable, type ModbusOutput, type ModbusProfile } from '../../../shared/profiles/modbus';
import { icpRead, type Ask } from './identify';
import { ADAM_INPUTS, ADAM_OUTPUTS, ICP_INPUTS, ICP_OUTPUTS, WAVESHARE_INPUTS } from './range-tables';
import { readRequest } from './request';
import type { Channel } from './values';
import { unlessRefused } from './wording';

/** What a range code makes of a channel. Undefined for a code that we do not know. */
type Scaling = (code: number) => Partial<Channel> | undefined;

interface Setup {
  codes: number[];
  /** A bit for each input that is switched on. */
  mask?: number;
  input: Scaling;
  output?: Scaling;
}

/** An analog channel's register is its number on every one of these modules. */
const MOST_CHANNELS = 16;
const isAnalog = ({ table, register }: Channel): boolean => !isBitTable(table) && register < MOST_CHANNELS;

async function holding(ask: Ask, register: number, count: number): Promise<number[]> {
  const data = await ask(readRequest({ table: 'holding', register, count }));
  return Array.from({ length: count }, (_, index) => data.readUInt16BE(2 * index));
}

async function maskAt(ask: Ask, register: number): Promise<number | undefined> {
  return (await holding(ask, register, 1).catch(unlessRefused))?.[0];
}

function linear(type: Channel['type'], gain: number, offset: number): Partial<Channel> {
  return { type, gain, offset, decimals: Math.ceil(-Math.log10(gain) - 1e-9) };
}

/** Counts from 0 over the whole range. Only where that starts at no signal is a count of 0 a measurement. */
function unsigned(low: number, high: number, unit: string): Partial<Channel> {
  const ends = { above: 0xffff, below: low === 0 && unit !== '°C' ? undefined : 0 };
  return { ...linear('uint16', (high - low) / 0xffff, low), ends };
}

function by<Row extends [number, number, string, ...unknown[]]>(
  table: Record<number, Row>,
  scale: (...row: Row) => Partial<Channel>,
): Scaling {
  return (code) => {
    const row = table[code];
    return row && { range: [row[0], row[1]], unit: row[2], ...scale(...row) };
  };
}

async function adam(ask: Ask, count: number, hasInputs: boolean): Promise<Setup> {
  // In two parts, so that no reply looks like the one that holds the values.
  const first = count > 4 ? 3 : 1;
  const codes = await holding(ask, 200, first);
  if (count > first) codes.push(...(await holding(ask, 200 + first, count - first)));
  return {
    codes,
    mask: hasInputs ? await maskAt(ask, 220) : undefined,
    input: by(ADAM_INPUTS, unsigned),
    output: by(ADAM_OUTPUTS, (low, high) => linear('uint16', (high - low) / 4095, low)),
  };
}

/** A model has a code for each channel or one for all, and firmware before B300 has registers for neither. */
async function icpCodes(ask: Ask, count: number): Promise<number[]> {
  const codes =
    (await holding(ask, 256, count).catch(unlessRefused)) ??
    (await holding(ask, 486, 1).catch(unlessRefused));
  if (codes) return codes;
  const askChannel = async (channel: number) =>
    (await ask(icpRead(7, [0, channel], 1, `give the range of channel ${channel}`))).readUInt8();
  const each = [await askChannel(0)];
  while (each.length < count) {
    const code = await askChannel(each.length).catch(unlessRefused);
    if (code === undefined) break;
    each.push(code);
  }
  return each;
}

async function icp(ask: Ask, count: number, hasInputs: boolean): Promise<Setup> {
  const codes = await icpCodes(ask, count);
  const format = await ask(readRequest({ table: 'coil', register: 268, count: 1 })).catch(unlessRefused);
  const isEngineering = format !== undefined && (format.readUInt8() & 1) === 1;
  const ends = { above: 0x7fff, below: 0x8000 };
  return {
    codes: codes.length === 1 ? Array.from({ length: count }, () => codes[0] ?? NaN) : codes,
    mask: hasInputs ? await maskAt(ask, 489) : undefined,
    input: by(ICP_INPUTS, (low, high, unit, decimals) => {
      if (isEngineering) return { ...linear('int16', 10 ** -decimals, 0), ends };
      if (unit === 'mA' && low >= 0) return unsigned(low, high, unit);
      return { ...linear('int16', Math.max(high, -low) / 0x7fff, 0), ends };
    }),
    output: by(ICP_OUTPUTS, (low, high) => {
      const zero = Math.max(low, 0);
      return isEngineering ? linear('int16', 0.001, 0) : linear('int16', (high - zero) / 0x3fff, zero);
    }),
  };
}

async function waveshare(ask: Ask, count: number): Promise<Setup> {
  return {
    codes: await holding(ask, 0x1000, count),
    input: by(WAVESHARE_INPUTS, (_low, _high, unit) => linear('uint16', unit === 'counts' ? 1 : 0.001, 0)),
  };
}

const FAMILIES = { adam, 'm-7000': icp, waveshare };

/** The module's range says what it can give, and the profile's what the user allows. */
function withinAllowed<Item extends Channel>(channel: Item, allowed: Channel['range']): Item {
  if (!allowed || !channel.range) return channel;
  const [low, high] = channel.range;
  return { ...channel, range: [Math.max(low, allowed[0]), Math.min(high, allowed[1])] };
}

/** The profile's channels, scaled by the ranges that the device is set to. */
export async function scaledChannels(
  ask: Ask,
  { ranges, inputs, outputs }: ModbusProfile,
): Promise<{ inputs: Channel[]; outputs: (Channel & ModbusOutput)[]; codes?: number[] }> {
  const count = Math.max(0, ...[...inputs, ...outputs].filter(isAnalog).map(({ register }) => register + 1));
  if (!ranges || count === 0) return { inputs, outputs };
  const { codes, mask, input, output } = await FAMILIES[ranges](ask, count, inputs.some(isAnalog));
  const apply = <Item extends Channel>(channel: Item, scaling: Scaling | undefined): Item => {
    if (!isAnalog(channel)) return channel;
    const code = codes[channel.register] ?? NaN;
    const problem = `its range code, ${code.toString(16).toUpperCase()} in hex, is not one that Benchline knows`;
    return { ...channel, ...(scaling?.(code) ?? { problem }) };
  };
  const isOff = (channel: Channel): boolean =>
    mask !== undefined && isAnalog(channel) && ((mask >> channel.register) & 1) === 0;
  return {
    codes,
    inputs: inputs.map((channel) => ({
      ...apply(channel, input),
      ...(isOff(channel) && { problem: 'the channel is switched off in the module' }),
    })),
    outputs: outputs.map((channel) => withinAllowed(apply(channel, output), channel.range)),
  };
}
