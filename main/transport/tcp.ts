import { connect, type Socket } from 'node:net';
import { systemClock, type Cancel } from '../clock';
import { connected, type NetworkTarget } from './network';
import { Transport } from './transport';

const KEEP_ALIVE_MS = 5000;
/** A hang-up after so long a silence cuts no reply in two. */
const IDLE_MS = 200;
/** Leaves the server to another client for a moment, and then finds out whether it is still there. */
const REDIAL_MS = 1000;

async function dial(target: NetworkTarget): Promise<Socket> {
  const socket = connect(target.port, target.host);
  await connected(socket, target, () => socket.destroy());
  return socket.setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_MS);
}

/**
 * Many serial servers hang up on an idle connection. That is no fault of the line, so it is dialled again unseen.
 * Bytes that crossed the hang-up are not sent twice: only the driver knows what is safe to repeat.
 */
class TcpTransport extends Transport {
  readonly #closing = new AbortController();
  #socket: Socket | undefined;
  #dialling: Promise<Socket> | undefined;
  #cancelRedial: Cancel | undefined;
  #heardAtMs = 0;
  #onlyListens = true;

  constructor(
    socket: Socket,
    private readonly target: NetworkTarget,
  ) {
    super(target.name, target.baud);
    this.#adopt(socket);
  }

  protected async send(bytes: Uint8Array): Promise<void> {
    this.#onlyListens = false;
    const socket = this.#socket ?? (await this.#redial());
    const error = await new Promise<Error | null | undefined>((resolve) => socket.write(bytes, resolve));
    if (error) this.#hungUp(socket, error);
    if (error && this.closeError) throw error;
  }

  protected async release(): Promise<void> {
    this.#cancelRedial?.();
    this.#closing.abort();
    this.#socket?.destroy();
  }

  #adopt(socket: Socket): Socket {
    this.#heardAtMs = systemClock.nowMs();
    socket.on('data', (bytes: Buffer) => {
      this.#heardAtMs = systemClock.nowMs();
      this.received.emit(bytes);
    });
    socket.on('error', (error) => this.#hungUp(socket, error));
    socket.on('end', () => this.#hungUp(socket, new Error('the other end hung up')));
    if (this.closeError) socket.destroy();
    return (this.#socket = socket);
  }

  #hungUp(socket: Socket, cause: Error): void {
    if (socket !== this.#socket || this.closeError) return;
    if (systemClock.nowMs() - this.#heardAtMs < IDLE_MS) return void this.lose(cause);
    socket.destroy();
    this.#socket = this.#dialling = undefined;
    // An instrument that talks unasked has no write to bring the connection back.
    const redial = (): void => void this.#redial().catch((error: unknown) => this.lose(error));
    this.#cancelRedial = systemClock.after(this.#onlyListens ? 0 : REDIAL_MS, redial);
  }

  #redial(): Promise<Socket> {
    this.#cancelRedial?.();
    return (this.#dialling ??= dial({ ...this.target, signal: this.#closing.signal }).then(
      (socket) => this.#adopt(socket),
      (cause: unknown) => {
        throw new Error('the other end hung up, and does not answer now', { cause });
      },
    ));
  }
}

export async function openTcp(target: NetworkTarget): Promise<Transport> {
  return new TcpTransport(await dial(target), target);
}
