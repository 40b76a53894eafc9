import type { ModbusInput, ModbusProfile } from '../../../shared/profiles/modbus';
import { wave } from '../demo-signals';
import type { SimulatedModbusDevice } from './device';
import { asAdam, asIcp, type Source } from './models';

const WAVE_PERIOD_MS = 7000;
const WORDS = { int16: 1, uint16: 1, int32: 2, uint32: 2, float32: 2, float64: 4 };
const CHANNELS = 8;

/** By family: the range codes that stand in for a device that has not answered, and the counts that inputs swing over. */
const FAMILIES = {
  adam: { input: 0x08, output: 0x32, middle: 32768, swing: 29000 },
  'm-7000': { input: 0x08, output: 0x33, middle: 5000, swing: 4500 },
  waveshare: { input: 0, output: 0, middle: 4500, swing: 400 },
};

function wordsOf({ type = 'int16', wordOrder, swapBytes }: ModbusInput, value: number): number[] {
  const view = new DataView(new ArrayBuffer(8));
  if (type === 'float64') view.setFloat64(0, value);
  else if (type === 'float32') view.setFloat32(0, value);
  else if (WORDS[type] === 2) view.setInt32(0, Math.round(value));
  else view.setInt16(0, Math.round(value));
  const words = Array.from({ length: WORDS[type] }, (_, index) => view.getUint16(2 * index, swapBytes));
  return wordOrder === 'low-first' ? words.reverse() : words;
}

/** Gives the device every register that the profile names. Inputs swing, and outputs keep what is written. */
export function twinModbusDevice(
  device: SimulatedModbusDevice,
  profile: ModbusProfile,
  knownCodes?: number[],
): void {
  const { model = '', ranges, inputs, outputs } = profile;
  const family = ranges && FAMILIES[ranges];
  const usualCode =
    family && (outputs.some(({ table }) => table === 'holding') ? family.output : family.input);
  const codes =
    usualCode === undefined
      ? []
      : (knownCodes ?? Array.from({ length: Math.max(CHANNELS, inputs.length) }, () => usualCode));
  if (ranges === 'adam' || model.startsWith('ADAM-')) asAdam(device, model.slice(5) || '4117', codes);
  else if (ranges === 'm-7000' || model.startsWith('M-')) asIcp(device, model.slice(2) || '7017', codes);
  else device.store('holding', 0x1000, codes);

  inputs.forEach((input, index) => {
    const { table, register, type = 'int16', bit, fault, gain = 1 } = input;
    const periodMs = WAVE_PERIOD_MS * (1 + index / 10);
    const middle = family?.middle ?? Math.min(30_000 / 2, 50 / Math.abs(gain));
    const raw: Source = wave(middle, family?.swing ?? 0.9 * middle, periodMs);
    const isHigh = (atMs: number): boolean => raw(atMs) > middle;
    if (fault) device.store(fault.table, fault.register, [0]);
    if (table === 'coil' || table === 'discrete')
      return device.measure(table, register, (atMs) => Number(isHigh(atMs)));
    const value: Source = bit === undefined ? raw : (atMs) => (isHigh(atMs) ? -1 : 0);
    for (let word = 0; word < WORDS[type]; word++)
      device.measure(table, register + word, (atMs) => wordsOf(input, value(atMs))[word] ?? 0);
  });
  for (const { table, register, type = 'int16', readTable } of outputs) {
    for (let address = register; address < register + (table === 'coil' ? 1 : WORDS[type]); address++) {
      device.store(table, address, [0]);
      if (readTable) device.measure(readTable, address, () => device.peek(table, address) ?? 0);
    }
  }
}
