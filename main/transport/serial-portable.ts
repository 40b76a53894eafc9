import type { SerialPort } from 'serialport';
import { LineQueue } from './line-queue';
import { readFailure, unplugged } from './serial-errors';
import { Transport } from './transport';

export type OpenPort = NonNullable<SerialPort['port']>;

interface Transfers {
  /** Resolves with the number of bytes read. */
  read(buffer: Buffer): Promise<number>;
  write(bytes: Buffer): Promise<void>;
}

type Callback<T> = (error: Error | null, result: T) => void;

interface WindowsAddon {
  read(handle: number, buffer: Buffer, offset: number, length: number, done: Callback<number>): void;
  write(handle: number, bytes: Buffer, done: Callback<void>): void;
}

/**
 * serialport's native code calls back outside Node's own callbacks. From Node 26.4, the promises that it settles there
 * wait until something else wakes Node, so each callback is followed by an immediate.
 */
async function transfersOf(port: OpenPort): Promise<Transfers> {
  if ('poller' in port) {
    const wake = (): void => void setImmediate(() => undefined);
    port.poller.on('readable', wake).on('writable', wake);
    return {
      read: async (buffer) => (await port.read(buffer, 0, buffer.length)).bytesRead,
      write: (bytes) => port.write(bytes),
    };
  }
  // On Windows, serialport's own methods hide the callbacks.
  const addon = (await import('@serialport/bindings-cpp/dist/serialport-bindings.js'))
    .binding as WindowsAddon;
  const call = <T>(start: (handle: number, done: Callback<T>) => void): Promise<T> =>
    new Promise((resolve, reject) => {
      if (port.fd === null) throw new Error('the port is closed');
      start(port.fd, (error, result) => setImmediate(() => (error ? reject(error) : resolve(result))));
    });
  return {
    read: (buffer) => call((handle, done) => addon.read(handle, buffer, 0, buffer.length, done)),
    write: (bytes) => call((handle, done) => addon.write(handle, bytes, done)),
  };
}

/** Reads and writes through serialport, as Windows and macOS do. */
export class PortableSerialTransport extends Transport {
  readonly #writes = new LineQueue();

  static async over(port: OpenPort, path: string, baud: number): Promise<Transport> {
    return new PortableSerialTransport(port, await transfersOf(port), path, baud);
  }

  private constructor(
    private readonly port: OpenPort,
    private readonly transfers: Transfers,
    path: string,
    baud: number,
  ) {
    super(path, baud);
    this.closed.on((error) => this.#writes.close(error));
    void this.#listen();
  }

  protected send(bytes: Uint8Array): Promise<void> {
    if (bytes.length === 0) return Promise.resolve();
    const copy = Buffer.from(bytes);
    return new Promise((resolve, reject) => {
      // A write that is pending when the port closes may never end.
      const stopListening = this.closed.on(reject);
      this.#writes
        .run(() => this.transfers.write(copy))
        .then(resolve, reject)
        .finally(stopListening);
    });
  }

  protected release(): Promise<void> {
    return this.port.close();
  }

  async #listen(): Promise<void> {
    const buffer = Buffer.alloc(4096);
    try {
      while (!this.closeError) {
        const count = await this.transfers.read(buffer);
        if (count === 0) this.lose(unplugged());
        else if (!this.closeError) this.received.emit(Buffer.from(buffer.subarray(0, count)));
      }
    } catch (error) {
      this.lose(readFailure(error));
    }
  }
}
