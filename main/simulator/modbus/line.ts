import { Emitter } from '../../emitter';
import { wireTimeMs, type Heard, type SimulatedWire } from '../wire';
import { SimulatedModbusDevice, type ModbusDeviceOptions } from './device';

export const MODBUS_TURNAROUND_MS = 2;
/** Bytes that come later than this begin a new frame. Longer than the standard's, since a pseudo-terminal hesitates. */
const FRAME_ENDS_MS = 15;
const GATEWAY_TARGET_SILENT = 11;

const CRC_TABLE = Array.from({ length: 256 }, (_, byte) =>
  Array.from({ length: 8 }).reduce<number>((rest) => (rest >>> 1) ^ (rest % 2 ? 0xa001 : 0), byte),
);

function withCrc(bytes: Uint8Array): Buffer {
  const crc = bytes.reduce((sum, byte) => (sum >>> 8) ^ (CRC_TABLE[(sum ^ byte) % 256] ?? 0), 0xffff);
  return Buffer.from([...bytes, crc % 256, crc >>> 8]);
}

/** The silence that the standard wants before each RTU frame. */
export const frameGapMs = (baud: number): number => (baud > 19200 ? 1.75 : (3.5 * 11_000) / baud);

/** Modbus devices on one simulated wire. With the `tcp` framing they stand behind a gateway. */
export class SimulatedModbusLine {
  readonly devices: SimulatedModbusDevice[] = [];
  /** Every well-formed request, whether or not a device takes it. `pdu` starts at the function code. */
  readonly requests = new Emitter<{ unit: number; pdu: Buffer }>();
  /** Devices miss a request that follows a reply without the standard's silence. */
  strictGap = false;
  #bytes: Buffer = Buffer.alloc(0);
  #heardUntilMs = -Infinity;
  #repliedUntilMs = -Infinity;

  constructor(
    readonly wire: SimulatedWire,
    readonly framing: 'rtu' | 'tcp' = 'rtu',
  ) {
    wire.heard.on((heard) => this.#hear(heard));
    wire.connected.on(() => (this.#bytes = Buffer.alloc(0)));
  }

  add(options: ModbusDeviceOptions): SimulatedModbusDevice {
    const device = new SimulatedModbusDevice(this.wire.clock, options);
    this.devices.push(device);
    return device;
  }

  #hear(heard: Heard): void {
    const { bytes, baud, startMs, endMs } = heard;
    const isNew = startMs - this.#heardUntilMs > Math.max(FRAME_ENDS_MS, frameGapMs(baud));
    this.#heardUntilMs = endMs;
    if (this.strictGap && startMs < this.#repliedUntilMs + frameGapMs(baud) - 1e-6) return;
    this.#bytes = Buffer.concat(isNew ? [bytes] : [this.#bytes, bytes]);
    if (this.framing === 'tcp') this.#takeTcp(heard);
    else this.#takeRtu(heard);
  }

  #takeRtu(heard: Heard): void {
    const frame = this.#bytes;
    if (frame.length < 4 || !withCrc(frame.subarray(0, -2)).equals(frame)) return;
    this.#bytes = Buffer.alloc(0);
    const unit = frame.readUInt8();
    const [first, second] = this.#ask(unit, frame.subarray(1, -2), heard);
    if (!first || unit === 0) return;
    const reply = withCrc(Buffer.from([unit, ...first.pdu]));
    // Two devices at one address talk over each other.
    const bytes = second ? reply.map((byte, index) => (index % 3 === 1 ? byte ^ 0xd5 : byte)) : reply;
    this.#repliedUntilMs = first.atMs + wireTimeMs(bytes.length, heard.baud);
    this.wire.send(bytes, heard.baud, first.atMs);
  }

  #takeTcp(heard: Heard): void {
    while (this.#bytes.length >= 8 && this.#bytes.length >= 6 + this.#bytes.readUInt16BE(4)) {
      const frame = this.#bytes.subarray(0, 6 + this.#bytes.readUInt16BE(4));
      this.#bytes = this.#bytes.subarray(frame.length);
      if (frame.length < 8 || frame.readUInt16BE(2) !== 0) continue;
      const unit = frame.readUInt8(6);
      const absent = { pdu: [frame.readUInt8(7) | 0x80, GATEWAY_TARGET_SILENT], atMs: heard.endMs };
      const [{ pdu, atMs } = absent] = this.#ask(unit, frame.subarray(7), heard);
      this.wire.send(
        Buffer.from([...frame.subarray(0, 4), 0, pdu.length + 1, unit, ...pdu]),
        heard.baud,
        atMs,
      );
    }
  }

  #ask(unit: number, request: Buffer, { baud, endMs }: Heard): { pdu: Buffer; atMs: number }[] {
    this.requests.emit({ unit, pdu: request });
    const isBroadcast = unit === 0 && this.framing === 'rtu';
    return this.devices.flatMap((device) => {
      const { options } = device;
      const hears = device.powered && (options.baud ?? this.wire.baud) === baud;
      const pdu = hears && (isBroadcast || options.unit === unit) && device.answer(request, endMs);
      return pdu ? { pdu, atMs: endMs + (options.turnaroundMs ?? MODBUS_TURNAROUND_MS) } : [];
    });
  }
}
