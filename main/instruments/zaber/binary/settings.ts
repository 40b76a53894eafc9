import { BenchlineError } from '../../../../shared/errors';
import { findProduct } from '../../../../shared/zaber/products';
import { PROPERTIES } from '../../../../shared/motion/properties';
import type { DriverProperty, PropertyAccess } from '../axis-properties';
import type { Channel } from './channel';
import { BINARY_COMMANDS as C, MODE } from './command';

const SETTINGS: Partial<Record<DriverProperty, number>> = {
  alias: C.alias,
  locked: C.lock,
  position: C.setPosition,
  homeOffset: C.homeOffset,
  resolution: C.resolution,
  maxPosition: C.maxPosition,
  maxRelativeMove: C.maxRelativeMove,
  acceleration: C.acceleration,
  speed: C.speed,
  holdCurrent: C.holdCurrent,
  runCurrent: C.runCurrent,
};

/** Firmware 6 has a command of its own for each bit that it kept, but that for auto-home only on controllers. */
const MODE_BITS: Partial<Record<DriverProperty, { mask: number; inverted?: true; command6?: number }>> = {
  homed: { mask: MODE.homed, command6: C.homed },
  autoHome: { mask: MODE.autoHomeOff, inverted: true },
  circularPhase: { mask: MODE.circularPhase },
  antiBacklash: { mask: MODE.antiBacklash },
  antiStiction: { mask: MODE.antiStiction },
  powerLed: { mask: MODE.powerLedOff, inverted: true },
  dataLed: { mask: MODE.dataLedOff, inverted: true },
  knob: { mask: MODE.knobOff, inverted: true, command6: C.knobOff },
  knobReversed: { mask: MODE.knobReversed, command6: C.knobReversed },
  moveTracking: { mask: MODE.moveTracking, command6: C.moveTrackingOn },
  knobTracking: { mask: MODE.knobTrackingOff, inverted: true, command6: C.knobTrackingOff },
  autoReply: { mask: MODE.autoReplyOff, inverted: true, command6: C.autoReplyOff },
  messageIds: { mask: MODE.messageIds, command6: C.messageIds },
};

/** The firmware that has a property, where not all have it. Versions are times 100. */
const FIRMWARE_RANGES: Partial<Record<DriverProperty, readonly [first: number, last: number]>> = {
  locked: [507, 599],
  maxRelativeMove: [500, 599],
  circularPhase: [504, 599],
  antiBacklash: [504, 599],
  antiStiction: [504, 599],
  powerLed: [504, 599],
  dataLed: [504, 599],
  knobReversed: [506, Infinity],
  messageIds: [506, Infinity],
};

export interface SettingsOwner {
  channel: Channel;
  version: number;
  productId: number;
}

/** These take 10 for full current and 127 for the least. On the rest it rises, in units that sources dispute. */
function hasFractionalCurrent(productId: number): boolean {
  // By our own table, since a user's may give a stage any name.
  return /^T-(?!LSQ|LST|MCA)/.test(findProduct(productId)?.model ?? '');
}

function ignored(channel: Channel, what: string): BenchlineError {
  const message = `${channel.label} did not take the new "${what}". Check the value, and that its settings are not locked.`;
  return new BenchlineError('write-unconfirmed', message, { device: channel.label });
}

/** A write is confirmed by reading back, since with auto-reply off not even a refusal is sent. */
export async function writeSetting(
  channel: Channel,
  { command, what }: { command: number; what: string },
  value: number,
  signal?: AbortSignal,
): Promise<void> {
  await channel.write(command, value, signal);
  if ((await channel.setting(command, { signal })) !== value) throw ignored(channel, what);
}

function settingAccess(
  { channel, productId }: SettingsOwner,
  name: DriverProperty,
  command: number,
): PropertyAccess {
  const read = (signal?: AbortSignal): Promise<number> => channel.setting(command, { signal });
  const write = (value: number, signal?: AbortSignal): Promise<void> =>
    writeSetting(channel, { command, what: PROPERTIES[name].label }, value, signal);
  if (command !== C.runCurrent && command !== C.holdCurrent) return { read, write };
  if (!hasFractionalCurrent(productId)) return { read, write, unit: 'device units' };
  const inverse = (value: number): number => (value === 0 ? 0 : 1000 / value);
  return {
    unit: '%',
    read: async (signal) => Number(inverse(await read(signal)).toFixed(2)),
    async write(percent, signal) {
      if (percent === 0 || (percent >= 7.85 && percent <= 100))
        return write(Math.round(inverse(percent)), signal);
      throw new BenchlineError(
        'out-of-range',
        `${channel.label} takes a current of 0, or from 7.9 to 100 %.`,
      );
    },
  };
}

async function assertFitsIds(channel: Channel, signal?: AbortSignal): Promise<void> {
  if ((await channel.setting(C.maxPosition, { signal })) < 2 ** 23) return;
  const message = `The travel of ${channel.label} is too long for message ids. Leave them off, or lower its resolution.`;
  throw new BenchlineError('out-of-range', message, { device: channel.label });
}

export function propertyAccess(owner: SettingsOwner, name: DriverProperty): PropertyAccess | undefined {
  const { channel, version } = owner;
  const [first, last] = FIRMWARE_RANGES[name] ?? [0, Infinity];
  if (version < first || version > last) return undefined;
  if (name === 'voltage') {
    return { unit: 'V', read: async (signal) => (await channel.read(C.returnVoltage, { signal })) / 10 };
  }
  const command = SETTINGS[name];
  if (command !== undefined) return settingAccess(owner, name, command);
  const bit = MODE_BITS[name];
  if (!bit) return undefined;

  const { mask, inverted = false, command6 } = bit;
  const read = async (signal?: AbortSignal): Promise<number> =>
    Number((((await channel.setting(C.mode, { signal })) & mask) !== 0) !== inverted);
  const write = async (value: number, signal?: AbortSignal): Promise<void> => {
    const on = (value !== 0) !== inverted;
    if (name === 'messageIds' && on) await assertFitsIds(channel, signal);
    if (version >= 600 && command6) await channel.write(command6, Number(on), signal);
    else await changeModeBit(channel, mask, on, signal);
    if ((await read(signal)) !== value) throw ignored(channel, PROPERTIES[name].label);
  };
  return { read, write };
}

/** A write replaces every bit, "homed" too, so nothing may come between the read and the write. */
async function changeModeBit(
  channel: Channel,
  mask: number,
  on: boolean,
  signal?: AbortSignal,
): Promise<void> {
  const change = async (): Promise<void> => {
    const { data: mode } = await channel.ask(channel.frame(C.returnSetting, C.mode));
    await channel.order(channel.frame(C.mode, on ? mode | mask : mode & ~mask), C.returnFirmware);
  };
  await channel.turn(change, { priority: 'write', signal });
}
