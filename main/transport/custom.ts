import { onAbort, systemClock, withDeadline } from '../clock';
import { throwIfAborted } from '../../shared/errors';
import { Transport } from './transport';

/** A command that waited longer than this has been given up on, and must not reach a device later. */
const UNREAD_LIMIT_MS = 5000;

class DriverEnd extends Transport {
  constructor(
    name: string,
    baud: number | undefined,
    protected readonly send: (bytes: Uint8Array) => Promise<void>,
  ) {
    super(name, baud);
  }

  protected async release(): Promise<void> {}
}

/**
 * Carries a line over anything: give `transport` to the driver, `read` what it sends, and `write` what the device says.
 * A driver's write waits until `read` takes it, so a slow link holds the driver back.
 */
export class CustomLink {
  readonly transport: Transport;
  readonly #unread: { bytes: Uint8Array; taken: () => void; failed: (error: Error) => void }[] = [];
  readonly #readers = new Set<(bytes: Uint8Array | null) => void>();

  constructor(name = 'the custom link', { baud }: { baud?: number } = {}) {
    this.transport = new DriverEnd(name, baud, (bytes) => this.#offer(Uint8Array.from(bytes)));
    this.transport.closed.on((error) => {
      for (const { failed } of this.#unread.splice(0)) failed(error);
      for (const reader of this.#readers) reader(null);
    });
  }

  /** The next bytes to send to the device, or null once the link is closed. */
  async read({ signal }: { signal?: AbortSignal } = {}): Promise<Uint8Array | null> {
    throwIfAborted(signal);
    if (this.transport.closeError) return null;
    const next = this.#unread.shift();
    if (next) {
      next.taken();
      return next.bytes;
    }
    return new Promise((resolve, reject) => {
      const reader = (bytes: Uint8Array | null): void => {
        this.#readers.delete(reader);
        stopListening();
        resolve(bytes);
      };
      const stopListening = onAbort(signal, (error) => {
        this.#readers.delete(reader);
        reject(error);
      });
      this.#readers.add(reader);
    });
  }

  /** Hands the driver bytes from the device, cut anywhere. */
  write(bytes: Uint8Array): void {
    if (!this.transport.closeError) this.transport.received.emit(bytes);
  }

  /** Fails every pending call, with `error` as the cause. */
  async close(error?: Error): Promise<void> {
    if (error) this.transport.lose(error);
    await this.transport.close();
  }

  async #offer(bytes: Uint8Array): Promise<void> {
    const [reader] = this.#readers;
    if (reader) return reader(bytes);
    await withDeadline(new Promise<void>((taken, failed) => this.#unread.push({ bytes, taken, failed })), {
      clock: systemClock,
      timeoutMs: UNREAD_LIMIT_MS,
      timeoutError: () => new Error(`nothing called read() for ${UNREAD_LIMIT_MS / 1000} s`),
    });
  }
}
