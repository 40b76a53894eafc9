import { BenchlineError } from '../../shared/errors';
import type { Cancel, Clock } from '../clock';
import { Emitter } from '../emitter';
import { Transport } from '../transport/transport';

/** Bytes as the devices hear them. A device set to another baud rate than `baud` must ignore them. */
export interface Heard {
  bytes: Uint8Array;
  baud: number;
  /** When the first byte began, and when the last one ended. */
  startMs: number;
  endMs: number;
}

/** What the host gets in place of one reply: nothing, or any pieces, each after its own extra delay. */
export type ReplyFault = (reply: Uint8Array) => { bytes: Uint8Array; delayMs?: number }[];

/** A start bit, eight data bits and a stop bit. */
export function wireTimeMs(byteCount: number, baud: number): number {
  return (byteCount * 10_000) / baud;
}

/** One direction of the cable: bytes take their time, and stay in order. */
class Lane {
  readonly #inFlight: { dueMs: number; deliver: () => void }[] = [];
  #freeAtMs = -Infinity;
  #cancel: Cancel | undefined;

  constructor(private readonly clock: Clock) {}

  carry(fromMs: number, durationMs: number, deliver: (startMs: number, endMs: number) => void): void {
    const startMs = Math.max(fromMs, this.#freeAtMs);
    const dueMs = (this.#freeAtMs = startMs + durationMs);
    this.#inFlight.push({ dueMs, deliver: () => deliver(startMs, dueMs) });
    this.#arm();
  }

  #arm(): void {
    const next = this.#inFlight[0];
    if (!next || this.#cancel) return;
    this.#cancel = this.clock.after(next.dueMs - this.clock.nowMs(), () => {
      this.#cancel = undefined;
      this.#inFlight.shift();
      this.#arm();
      next.deliver();
    });
  }
}

/** A serial cable with simulated devices on one end and at most one host on the other. */
export class SimulatedWire {
  readonly heard = new Emitter<Heard>();
  /** A host has opened its end. */
  readonly connected = new Emitter();
  /** The adapter hands the host its own bytes back, as some two-wire adapters do. */
  echo = false;
  replyFault: ReplyFault | undefined;
  /** The adapter keeps what it receives, and hands it to the host this often. An FTDI adapter comes set to 16. */
  latencyMs = 0;
  readonly #held: Uint8Array[] = [];
  readonly #toDevices: Lane;
  readonly #toHost: Lane;
  #host: HostEnd | undefined;
  #plugged = true;

  constructor(
    readonly name: string,
    readonly clock: Clock,
    /** What a host is taken to use when it names no rate, as over TCP. */
    readonly baud: number,
  ) {
    this.#toDevices = new Lane(clock);
    this.#toHost = new Lane(clock);
  }

  get isConnected(): boolean {
    return this.#host !== undefined && !this.#host.closeError;
  }

  get isFree(): boolean {
    return this.#plugged && !this.isConnected;
  }

  /** Opens the host's end. */
  connect(baud = this.baud): HostEnd {
    if (!this.#plugged)
      throw new BenchlineError('port-missing', `${this.name} is unplugged. Plug it in again.`);
    if (!this.isFree) {
      throw new BenchlineError('port-busy', `${this.name} is in use by another program. Close that program.`);
    }
    const host: HostEnd = new HostEnd(this.name, baud, (bytes, fromMs) =>
      this.#fromHost(host, bytes, fromMs),
    );
    this.#host = host;
    this.connected.emit();
    return host;
  }

  /** Sends from a device. `fromMs` may be a little in the past, so that a late timer does not slow the wire. */
  send(reply: Uint8Array, baud = this.baud, fromMs = this.clock.nowMs()): void {
    for (const { bytes, delayMs = 0 } of this.replyFault?.(reply) ?? [{ bytes: reply }]) {
      const carry = (startMs: number): void =>
        this.#toHost.carry(startMs, wireTimeMs(bytes.length, baud), (_, endMs) =>
          this.#receive(this.#host?.rate === baud ? bytes : bytes.map(() => 0xfe), endMs),
        );
      if (delayMs > 0) this.clock.after(delayMs, () => carry(fromMs + delayMs));
      else carry(fromMs);
    }
  }

  /** `silently` leaves the host's end open but dead for good, as some USB drivers do. */
  unplug({ silently = false } = {}): void {
    this.#plugged = false;
    if (!silently) this.#host?.lose(new Error('the adapter was unplugged'));
    this.#host = undefined;
  }

  plugIn(): void {
    this.#plugged = true;
  }

  #receive(bytes: Uint8Array, atMs: number): void {
    const { clock, latencyMs } = this;
    const host = this.#host;
    const handOver = (all: Uint8Array): void => {
      if (host && host === this.#host && !host.closeError) host.received.emit(all);
    };
    if (latencyMs === 0) return handOver(bytes);
    if (this.#held.push(bytes) > 1) return;
    // No two adapters tick together.
    const phaseMs = 3.7 * this.name.length;
    const tickMs = (Math.floor((atMs - phaseMs) / latencyMs) + 1) * latencyMs + phaseMs;
    clock.after(tickMs - clock.nowMs(), () => handOver(Buffer.concat(this.#held.splice(0))));
  }

  #fromHost(host: HostEnd, bytes: Uint8Array, fromMs = this.clock.nowMs()): void {
    if (host !== this.#host) return;
    const baud = host.rate;
    this.#toDevices.carry(fromMs, wireTimeMs(bytes.length, baud), (startMs, endMs) => {
      if (this.echo && host === this.#host) this.#receive(bytes, endMs);
      this.heard.emit({ bytes, baud, startMs, endMs });
    });
  }
}

/** The PC's end of a simulated wire: the `Transport` that a driver is handed, or that a server feeds from a socket. */
export class HostEnd extends Transport {
  constructor(
    name: string,
    /** A program on a pseudo-terminal can change this while the port is open. */
    public rate: number,
    /** Puts bytes on the wire, as of `fromMs` when they were held up on the way here. */
    readonly deliver: (bytes: Uint8Array, fromMs?: number) => void,
  ) {
    super(name, rate);
  }

  protected async send(bytes: Uint8Array): Promise<void> {
    this.deliver(Uint8Array.from(bytes));
  }

  protected async release(): Promise<void> {}
}
