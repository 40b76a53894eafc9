import type { Clock } from '../clock';
import { Closable } from '../dispose';
import { Emitter } from '../emitter';
import { BenchlineError, messageOf } from '../../shared/errors';
import type { WireLog } from './wire-log';

/** Bytes in, bytes out. A driver is handed one of these and never opens a port itself. */
export abstract class Transport extends Closable {
  /** Bytes as they arrive, cut anywhere. */
  readonly received = new Emitter<Uint8Array>();
  /** @internal Bytes as they are written. */
  readonly sent = new Emitter<Uint8Array>();
  /** Fires once, for `close()` too, with the error that every pending call must fail with. */
  readonly closed = new Emitter<BenchlineError>();
  #closeError: BenchlineError | undefined;
  #released: Promise<void> | undefined;

  /** `baud` is the rate of the serial line at the far end, where known, for sizing timeouts. */
  constructor(
    readonly name: string,
    readonly baud: number | undefined,
  ) {
    super();
  }

  protected abstract send(bytes: Uint8Array): Promise<void>;
  protected abstract release(): Promise<void>;

  get closeError(): BenchlineError | undefined {
    return this.#closeError;
  }

  /** Resolves once the bytes are handed on. A failed write closes the transport. */
  async write(bytes: Uint8Array): Promise<void> {
    if (this.#closeError) throw this.#closeError;
    this.sent.emit(bytes);
    try {
      await this.send(bytes);
    } catch (cause) {
      throw this.lose(cause);
    }
  }

  async close(): Promise<void> {
    this.#end(new BenchlineError('line-closed', `${this.name} is closed.`, { endpoint: this.name }));
    await this.#released;
  }

  /** @internal Closes because the link failed. */
  lose(cause: unknown): BenchlineError {
    const message = `The link to ${this.name} was lost (${messageOf(cause)}). Check the cable and the adapter.`;
    return this.#end(
      new BenchlineError('line-closed', message, { endpoint: this.name, lost: true }, { cause }),
    );
  }

  #end(error: BenchlineError): BenchlineError {
    if (this.#closeError) return this.#closeError;
    this.#closeError = error;
    // An unplugged port often fails to close, and there is nothing more to do about it.
    this.#released = this.release().catch(() => undefined);
    this.closed.emit(error);
    return error;
  }
}

/** What every protocol's line takes beside its transport. */
export interface LineOptions {
  /** @internal */
  clock?: Clock;
  /** @internal */
  log?: WireLog;
}
