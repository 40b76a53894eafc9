import { readSync, writeSync } from 'node:fs';
import { sleep, systemClock } from '../clock';
import { systemCode } from '../files/file-error';
import { LineQueue } from './line-queue';
import { ReplyWatch } from './reply-watch';
import { readFailure, unplugged } from './serial-errors';
import type { OpenPort } from './serial-portable';
import { Transport } from './transport';

type LinuxPort = Extract<OpenPort, { poller: unknown }>;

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
  readonly #watch = new ReplyWatch(systemClock, () => this.#read(null));
  /** Writes that wait for room in the port. */
  #backlog = 0;

  constructor(
    private readonly port: LinuxPort,
    path: string,
    baud: number,
  ) {
    super(path, baud);
    this.#listen();
  }

  protected async send(bytes: Uint8Array): Promise<void> {
    let sent = this.#backlog === 0 ? this.#write(bytes, 0) : 0;
    if (sent === bytes.length) return this.#watch.sent();
    this.#backlog++;
    const sendRest = async (): Promise<void> => {
      while ((sent += this.#write(bytes, sent)) < bytes.length)
        await sleep(systemClock, FULL_BUFFER_RETRY_MS);
    };
    await this.#writes.run(sendRest).finally(() => this.#backlog--);
  }

  protected release(): Promise<void> {
    this.#watch.stop();
    return this.port.close();
  }

  #write(bytes: Uint8Array, offset: number): number {
    if (this.closeError) throw this.closeError;
    return unlessBusy(() => writeSync(this.port.fd ?? -1, bytes, offset)) ?? 0;
  }

  #listen(): void {
    if (this.closeError) return;
    this.port.poller.once('readable', (error: Error | null) => {
      this.#read(error);
      // The poller calls back outside Node's own callbacks, and promises run only after one of those.
      setImmediate(() => this.#listen());
    });
  }

  #read(pollError: Error | null): void {
    if (this.closeError) return;
    try {
      const count = unlessBusy(() => readSync(this.port.fd ?? -1, this.#buffer));
      if (count === 0) return void this.lose(unplugged());
      if (count === undefined && pollError) throw pollError;
      if (count === undefined) return;
      this.#watch.heard();
      this.received.emit(Buffer.from(this.#buffer.subarray(0, count)));
    } catch (error) {
      this.lose(readFailure(error));
    }
  }
}
