import type { Clock } from '../../clock';
import { Emitter } from '../../emitter';

export type DataTable = 'coil' | 'discrete' | 'holding' | 'input';

/** One register or bit. Without `write` it is read-only. */
interface Cell {
  read(atMs: number): number;
  write?(value: number, atMs: number): void;
}

export interface ModbusDeviceOptions {
  unit: number;
  /** The wire's, unless given. */
  baud?: number;
  turnaroundMs?: number;
  /** The function codes that it has. All eight unless given. */
  functions?: readonly number[];
  mostRegisters?: number;
  /** Says nothing where the standard has an exception. */
  silentOnError?: boolean;
}

const TABLE_OF: Record<number, DataTable> = {
  1: 'coil',
  2: 'discrete',
  3: 'holding',
  4: 'input',
  5: 'coil',
  6: 'holding',
  15: 'coil',
  16: 'holding',
};
const EXCEPTION = { function: 1, address: 2, value: 3 };
const MOST_BITS = 2000;

/** A Modbus server: four tables, and the standard's eight functions on them. */
export class SimulatedModbusDevice {
  readonly written = new Emitter<{ table: DataTable; address: number; value: number; atMs: number }>();
  powered = true;
  /** Answers every request with this exception. */
  failsWith: number | undefined;
  /** Confirms a write and forgets it, as a controller whose remote control is locked. */
  ignoresWrites = false;
  /** A maker's own functions, by code: from the request's data to the reply's. */
  readonly ownFunctions = new Map<number, (data: Buffer) => number[] | undefined>();
  readonly #cells = new Map<string, Cell>();

  constructor(
    readonly clock: Clock,
    readonly options: ModbusDeviceOptions,
  ) {}

  /** Cells that keep what is written to them, from `first` on. */
  store(table: DataTable, first: number, values: readonly number[]): this {
    values.forEach((initial, index) => {
      let kept = initial;
      this.#cells.set(`${table} ${first + index}`, { read: () => kept, write: (value) => (kept = value) });
    });
    return this;
  }

  /** A read-only cell. A negative number is held as its two's complement. */
  measure(table: DataTable, address: number, source: (atMs: number) => number): this {
    this.#cells.set(`${table} ${address}`, { read: (atMs) => Math.round(source(atMs)) & 0xffff });
    return this;
  }

  peek(table: DataTable, address: number): number | undefined {
    return this.#cells.get(`${table} ${address}`)?.read(this.clock.nowMs());
  }

  /** From a request's function code and data to the reply's, or to silence. */
  answer(request: Buffer, atMs: number): Buffer | undefined {
    const code = request.readUInt8();
    const result = this.failsWith ?? this.#perform(code, request.subarray(1), atMs);
    if (typeof result !== 'number') return Buffer.from([code, ...result]);
    return this.options.silentOnError ? undefined : Buffer.from([code + 0x80, result]);
  }

  /** The reply's data, or an exception's code. */
  #perform(code: number, data: Buffer, atMs: number): number[] | number {
    const own = this.ownFunctions.get(code);
    if (own) return own(data) ?? EXCEPTION.address;
    const table = TABLE_OF[code];
    if (!table || this.options.functions?.includes(code) === false) return EXCEPTION.function;
    if (data.length < 4) return EXCEPTION.value;
    const [first, second] = [data.readUInt16BE(0), data.readUInt16BE(2)];
    if (code <= 4) return this.#read(table, first, second, atMs);
    const values = valuesToWrite(code, second, data.subarray(5));
    if (!values) return EXCEPTION.value;
    const cells = values.map((_, index) => this.#cells.get(`${table} ${first + index}`));
    if (!cells.every((cell) => cell?.write)) return EXCEPTION.address;
    for (const [index, value] of this.ignoresWrites ? [] : values.entries()) {
      cells[index]?.write?.(value, atMs);
      this.written.emit({ table, address: first + index, value, atMs });
    }
    return [...data.subarray(0, 4)];
  }

  #read(table: DataTable, first: number, count: number, atMs: number): number[] | number {
    const isBits = table === 'coil' || table === 'discrete';
    if (count < 1 || count > (isBits ? MOST_BITS : (this.options.mostRegisters ?? 125)))
      return EXCEPTION.value;
    const bytes = Buffer.alloc(isBits ? Math.ceil(count / 8) : 2 * count);
    for (let index = 0; index < count; index++) {
      const value = this.#cells.get(`${table} ${first + index}`)?.read(atMs);
      if (value === undefined) return EXCEPTION.address;
      const byte = Math.floor(index / 8);
      if (!isBits) bytes.writeUInt16BE(value, 2 * index);
      else if (value) bytes.writeUInt8(bytes.readUInt8(byte) + 2 ** (index % 8), byte);
    }
    return [bytes.length, ...bytes];
  }
}

function valuesToWrite(code: number, field: number, bytes: Buffer): number[] | undefined {
  if (code === 6) return [field];
  if (code === 5) return { 0: [0], 0xff00: [1] }[field];
  if (field < 1 || bytes.length !== (code === 15 ? Math.ceil(field / 8) : 2 * field)) return undefined;
  return Array.from({ length: field }, (_, index) =>
    code === 15 ? (bytes.readUInt8(Math.floor(index / 8)) >> (index % 8)) % 2 : bytes.readUInt16BE(2 * index),
  );
}
