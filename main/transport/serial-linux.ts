import { readSync, writeSync } from 'node:fs';
import type { SerialPort } from 'serialport';
import { sleep, systemClock } from '../clock';
import { systemCode } from '../files/file-error';
import { LineQueue } from './line-queue';
import { Transport } from './transport';

type Binding = NonNullable<SerialPort['port']>;
export type LinuxPort = Extract<Binding, { poller: unknown }>;

const FULL_BUFFER_RETRY_MS = 5;

/** Undefined when the port has nothing to give, or no room. */
function unlessBusy(transfer: () => number): number | undefined {
  try {
    return transfer();
  } catch (error) {
    if (systemCode(error) === 'EAGAIN' || systemCode(error) === 'EINTR') return undefined;
    throw error;
  }
}

/**
 * Reads and writes a port that serialport has opened, on this thread. serialport's stream goes through the thread pool,
 * where a stop can wait behind disk work, and after a hang-up it can retry an empty read for ever without an event.
 */
export class LinuxSerialTransport extends Transport {
  readonly #buffer = Buffer.alloc(4096);
  readonly #writes = new LineQueue();

  constructor(
    private readonly port: LinuxPort,
    path: string,
    baud: number,
  ) {
    super(path, baud);
    this.#listen();
  }

  protected send(bytes: Uint8Array): Promise<void> {
    return this.#writes.run(async () => {
      for (let sent = 0; ; await sleep(systemClock, FULL_BUFFER_RETRY_MS)) {
        if (this.closeError) throw this.closeError;
        sent += unlessBusy(() => writeSync(this.port.fd ?? -1, bytes, sent)) ?? 0;
        if (sent === bytes.length) return;
      }
    });
  }

  protected release(): Promise<void> {
    return this.port.close();
  }

  #listen(): void {
    // The poller calls back outside Node's own callbacks, where promises would not be run.
    this.port.poller.once('readable', (error: Error | null) => setImmediate(() => this.#read(error)));
  }

  #read(pollError: Error | null): void {
    if (this.closeError) return;
    let count: number | undefined;
    try {
      count = pollError ? 0 : unlessBusy(() => readSync(this.port.fd ?? -1, this.#buffer));
    } catch (error) {
      return void this.lose(error);
    }
    if (count === 0) return void this.lose(new Error('the adapter was unplugged'));
    this.#listen();
    if (count) this.received.emit(Buffer.from(this.#buffer.subarray(0, count)));
  }
}
