import { BenchlineError } from '../../../../shared/errors';

/** Command numbers. A setting is written under its own number, and read with `returnSetting`. */
export const BINARY_COMMANDS = {
  reset: 0,
  home: 1,
  renumber: 2,
  moveTracking: 8,
  limitActive: 9,
  knobTracking: 10,
  knobJog: 11,
  slipTracking: 12,
  unexpectedPosition: 13,
  storePosition: 16,
  returnStoredPosition: 17,
  moveToStored: 18,
  moveAbsolute: 20,
  moveRelative: 21,
  moveAtSpeed: 22,
  stop: 23,
  userMemory: 35,
  restoreSettings: 36,
  resolution: 37,
  runCurrent: 38,
  holdCurrent: 39,
  mode: 40,
  homeSpeed: 41,
  speed: 42,
  acceleration: 43,
  maxPosition: 44,
  setPosition: 45,
  maxRelativeMove: 46,
  homeOffset: 47,
  alias: 48,
  lock: 49,
  returnId: 50,
  returnFirmware: 51,
  returnVoltage: 52,
  returnSetting: 53,
  returnStatus: 54,
  echo: 55,
  returnBuild: 56,
  returnPosition: 60,
  returnSerialNumber: 63,
  park: 65,
  peripheralId: 66,
  moveToIndex: 78,
  autoReplyOff: 101,
  messageIds: 102,
  homed: 103,
  autoHomeOff: 105,
  minPosition: 106,
  knobOff: 107,
  knobReversed: 108,
  knobMode: 109,
  deceleration: 114,
  moveTrackingOn: 115,
  knobTrackingOff: 116,
  trackingPeriod: 117,
  baudRate: 122,
  protocol: 123,
  convertToAscii: 124,
  error: 255,
} as const;

const C = BINARY_COMMANDS;

export interface BinaryCommand {
  /** 1 to 254, an alias, or 0 for every device. */
  address: number;
  command: number;
  /** A signed whole number; 0 unless given. */
  data?: number;
}

/** The six bytes, in either direction. `id` is there only for a device in message-id mode. */
export interface Frame extends BinaryCommand {
  data: number;
  id?: number;
}

export const FRAME_BYTES = 6;
export const EVERY_DEVICE = 0;

/** Bits of the `mode` setting. */
export const MODE = {
  autoReplyOff: 1,
  antiBacklash: 2,
  antiStiction: 4,
  knobOff: 8,
  moveTracking: 16,
  knobTrackingOff: 32,
  messageIds: 64,
  homed: 128,
  autoHomeOff: 256,
  knobReversed: 512,
  circularPhase: 2048,
  powerLedOff: 16384,
  dataLedOff: 32768,
} as const;

const among = (...commands: number[]): ((command: number) => boolean) => {
  const set = new Set(commands);
  return (command) => set.has(command);
};

/** These change nothing, so they can be sent again, and are answered even with auto-reply off. */
export const isQuery = among(
  C.echo,
  ...Object.entries(C).flatMap(([name, command]) => (name.startsWith('return') ? [command] : [])),
);
export const startsMotion = among(
  C.home,
  C.moveToStored,
  C.moveAbsolute,
  C.moveRelative,
  C.moveAtSpeed,
  C.moveToIndex,
);
export const mayChangeMode = among(C.restoreSettings, C.mode, C.autoReplyOff, C.messageIds, C.peripheralId);
export const mayChangeResolution = among(C.restoreSettings, C.resolution, C.peripheralId);
/** These take effect only once the line has been silent for half a second. */
export const needsSilence = among(C.reset, C.renumber, C.baudRate, C.protocol, C.convertToAscii);

export function isAnsweredAtRest(command: number): boolean {
  return command === C.stop || (startsMotion(command) && command !== C.moveAtSpeed);
}

/** A setting that was asked for is answered under its own number. */
export function replyCommandOf({ command, data = 0 }: BinaryCommand): number {
  return command === C.returnSetting ? data : command;
}

export function commandName(command: number): string {
  const name = Object.entries(C).find(([, number]) => number === command)?.[0];
  return name?.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`) ?? `command ${command}`;
}

function checkField(name: string, value: number, low: number, high: number, remedy = ''): void {
  if (Number.isInteger(value) && value >= low && value <= high) return;
  const message = `The ${name} of a Zaber Binary command must be a whole number from ${low} to ${high}, not ${value}.`;
  throw new BenchlineError('out-of-range', message + remedy, { field: name, value });
}

/** Refuses what does not fit: a number that wrapped around would be a move to somewhere else. */
export function encodeFrame({ address, command, data, id }: Frame): Uint8Array {
  checkField('device number', address, 0, 254);
  checkField('command number', command, 0, 255);
  checkField('data', data, -(2 ** 31), 2 ** 31 - 1);
  if (id !== undefined) checkField('data', data, -(2 ** 23), 2 ** 23 - 1, ' Turn message ids off for more.');
  return Uint8Array.of(address, command, data, data >> 8, data >> 16, id ?? data >> 24);
}

/** Reads "1 20 10000" (device, command, data) or the six bytes in decimal. */
export function parseCommand(text: string): BinaryCommand {
  const words = text.trim().split(/[\s,]+/);
  const numbers = words.map((word) => (/^[+-]?\d{1,10}$/.test(word) ? Number(word) : NaN));
  const [address = NaN, command = NaN, ...rest] = numbers;
  if (!numbers.some(Number.isNaN) && words.length >= 2) {
    if (rest.length <= 1) return { address, command, data: rest[0] ?? 0 };
    if (rest.length === 4 && rest.every((byte) => byte >= 0 && byte <= 255)) {
      return { address, command, data: Buffer.from(rest).readInt32LE() };
    }
  }
  throw new BenchlineError(
    'invalid-input',
    'Type a Zaber Binary command as device, command and data, such as "1 55 1234", or as its six bytes.',
  );
}
