/** Thrown while carrying out a command, and sent as an error frame. */
export class Refusal extends Error {
  constructor(readonly code: number) {
    super(`error ${code}`);
  }
}

export function refuseUnless(condition: boolean, code: number): void {
  if (!condition) throw new Refusal(code);
}

export function within(value: number, low: number, high: number): boolean {
  return value >= low && value <= high;
}

/** Sends a frame with this command number and data. */
export type Answer = (command: number, data: number) => void;

/** The commands that are not plain settings. A refusal mostly has its command's number as its code. */
export const COMMAND = {
  reset: 0,
  home: 1,
  renumber: 2,
  storePosition: 16,
  readStoredPosition: 17,
  moveToStored: 18,
  moveAbsolute: 20,
  moveRelative: 21,
  moveAtSpeed: 22,
  stop: 23,
  userMemory: 35,
  restoreSettings: 36,
  setPosition: 45,
  deviceId: 50,
  firmwareVersion: 51,
  supplyVoltage: 52,
  readSetting: 53,
  status: 54,
  echo: 55,
  firmwareBuild: 56,
  position: 60,
  serialNumber: 63,
  park: 65,
  peripheralId: 66,
  baudRate: 122,
  protocol: 123,
  convertToAscii: 124,
} as const;

export const NO_SUCH_COMMAND = 64;
export const ERROR = 255;

/** Positions of bits in the device mode. */
export const BIT = {
  silent: 0,
  antiBacklash: 1,
  antiStiction: 2,
  noKnob: 3,
  tracking: 4,
  noKnobTracking: 5,
  ids: 6,
  referenced: 7,
  noAutoHome: 8,
  knobReversed: 9,
  sensorPolarity: 12,
} as const;

export interface Request {
  address: number;
  command: number;
  data: number;
  id: number;
}

export function readRequest(bytes: readonly number[], withIds: boolean): Request {
  const frame = Buffer.from(bytes);
  return {
    address: frame.readUInt8(0),
    command: frame.readUInt8(1),
    data: frame.readIntLE(2, withIds ? 3 : 4),
    id: withIds ? frame.readUInt8(5) : 0,
  };
}

/** With ids, data that does not fit 24 bits loses its top, as on a device. */
export function writeReply({ address, command, data, id }: Request, withIds: boolean): Uint8Array {
  const frame = Buffer.from([address, command, 0, 0, 0, 0]);
  frame.writeInt32LE(data | 0, 2);
  if (withIds) frame.writeUInt8(id, 5);
  return frame;
}
