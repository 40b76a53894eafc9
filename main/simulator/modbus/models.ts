// The registers that real devices have, from their makers' maps.

import type { SimulatedModbusDevice } from './device';

export type Source = (atMs: number) => number;

const all = (count: number, value: number): number[] => Array.from({ length: count }, () => value);
const within = (low: number, high: number, value: number): number => Math.min(high, Math.max(low, value));

/** The name, and for an analog model its range codes and channel mask. `model` is four digits, such as 4117. */
export function asAdam(device: SimulatedModbusDevice, model: string, rangeCodes: number[] = []): void {
  device.store('holding', 210, [parseInt(model, 16), 0, 0xa102, 0]).store('holding', 200, rangeCodes);
  if (rangeCodes.length > 0) device.store('holding', 220, [0xff]);
}

/** As `asAdam`. It ships in the hex format; firmware before B300 gives its name only to ICP's own function. */
export function asIcp(
  device: SimulatedModbusDevice,
  model: string,
  rangeCodes: number[] = [],
  { old = false, invertsOutputs = false } = {},
): void {
  const name = [0, parseInt(model.slice(0, 2), 16), parseInt(model.slice(2), 16), 0];
  device.ownFunctions.set(0x46, (data) => {
    const code = rangeCodes[data[2] ?? NaN];
    if (data[0] === 0) return [0, ...name];
    if (data[0] === 0x2a) return [0x2a, invertsOutputs ? 2 : 0];
    return data[0] === 7 && code !== undefined ? [7, code] : undefined;
  });
  if (old) return;
  const words = Buffer.from(name);
  device.store('holding', 482, [words.readUInt16BE(2), words.readUInt16BE(0)]);
  if (rangeCodes.length === 0) return;
  device.store('holding', 489, [2 ** rangeCodes.length - 1]).store('coil', 268, [0]);
  const hasOneRange = model !== '7019' && rangeCodes.length <= 8 && new Set(rangeCodes).size === 1;
  if (hasOneRange) device.store('holding', 486, rangeCodes.slice(0, 1));
  else device.store('holding', 256, rangeCodes);
}

/** An ADAM-4117 on ±10 V. It counts from 0 at the bottom of its range to 65535 at the top. */
export function adam4117(device: SimulatedModbusDevice, volts: readonly Source[]): SimulatedModbusDevice {
  asAdam(device, '4117', all(8, 0x08));
  for (let channel = 0; channel < 8; channel++) {
    const counts = (atMs: number): number => (((volts[channel]?.(atMs) ?? 0) + 10) / 20) * 65535;
    device.measure('holding', channel, (atMs) => within(0, 65535, counts(atMs)));
  }
  return device;
}

/** An M-7017 on ±10 V, in whichever format its coil 268 says. */
export function m7017(
  device: SimulatedModbusDevice,
  volts: readonly Source[],
  firmware = { old: false },
): SimulatedModbusDevice {
  asIcp(device, '7017', all(8, 0x08), firmware);
  for (let channel = 0; channel < 8; channel++) {
    device.measure('input', channel, (atMs) => {
      const value = volts[channel]?.(atMs) ?? 0;
      if (Math.abs(value) > 10) return value > 0 ? 32767 : -32768;
      return value * (device.peek('coil', 268) ? 1000 : 3276.7);
    });
  }
  return device;
}

/** It has no register that names it. */
export function waveshareRelay(device: SimulatedModbusDevice): SimulatedModbusDevice {
  return device
    .store('coil', 0, all(8, 0))
    .store('holding', 0x4000, [device.options.unit])
    .store('holding', 0x8000, [200]);
}

export const DTB_OPTIONS = { functions: [2, 3, 5, 6], mostRegisters: 8 };
const DTB = { processValue: 0x1000, setPoint: 0x1001, run: 0x0814 };
const ROOM_TENTHS = 220;
const OVEN_TIME_CONSTANT_MS = 20_000;

/** A Delta DTB with its oven, which nears the set point while it runs, and room temperature while it does not. */
export function deltaDtb(device: SimulatedModbusDevice): SimulatedModbusDevice {
  let last = { atMs: 0, from: ROOM_TENTHS, toward: ROOM_TENTHS };
  const tenths = (atMs: number): number =>
    last.toward + (last.from - last.toward) * Math.exp((last.atMs - atMs) / OVEN_TIME_CONSTANT_MS);
  const runs = (): number => device.peek('coil', DTB.run) ?? 0;
  device.written.on(({ atMs }) => {
    const setPoint = ((device.peek('holding', DTB.setPoint) ?? 0) << 16) >> 16;
    last = { atMs, from: tenths(atMs), toward: runs() ? Math.max(ROOM_TENTHS, setPoint) : ROOM_TENTHS };
  });
  return device
    .store('coil', DTB.run, [0])
    .store('holding', DTB.setPoint, [370])
    .measure('discrete', DTB.run, runs)
    .measure('holding', DTB.processValue, tenths);
}
