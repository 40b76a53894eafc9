import type { RoundTrip } from '../../shared/bench/state';
import type { Clock } from '../clock';
import type { Transport } from './transport';
import { wireTimeMs } from './wire-time';

const KEPT = 31;
const FEWEST = 5;
/** After two commands in a row, it is unknown for this long which one a reply answers. */
const BLIND_MS = 100;

/** An adapter holds a lone reply for any part of its period, and each of a burst for most. This is alike for both. */
const upperQuartile = (values: number[]): number =>
  values.sort((a, b) => a - b)[Math.floor(0.75 * (values.length - 1))] ?? NaN;

/** Times a line's own exchanges, in any protocol, and sends nothing. */
export class RoundTrips {
  static readonly #byTransport = new WeakMap<Transport, RoundTrips>();
  readonly #samples: RoundTrip[] = [];
  #typical: RoundTrip | undefined;
  #open: { sentMs: number; bytes: number; heardMs?: number } | undefined;
  #blindUntilMs = -Infinity;

  /** One for each transport, which the bench and the driver share. */
  static of(transport: Transport, clock: Clock): RoundTrips {
    const timed = this.#byTransport.get(transport) ?? new RoundTrips(transport, clock);
    this.#byTransport.set(transport, timed);
    return timed;
  }

  private constructor(
    private readonly transport: Transport,
    private readonly clock: Clock,
  ) {
    transport.sent.on(({ length }) => this.#sent(length));
    transport.received.on(({ length }) => {
      if (!this.#open) return;
      this.#open.bytes += length;
      this.#open.heardMs = clock.nowMs();
    });
  }

  /** Of the latest exchanges, once there have been a few. */
  get typical(): RoundTrip | undefined {
    const samples = this.#samples;
    if (samples.length < FEWEST) return undefined;
    return (this.#typical ??= {
      totalMs: upperQuartile(samples.map(({ totalMs }) => totalMs)),
      delayMs: upperQuartile(samples.map(({ delayMs }) => delayMs)),
    });
  }

  #sent(bytes: number): void {
    const sentMs = this.clock.nowMs();
    const last = this.#open;
    this.#open = { sentMs, bytes };
    if (!last) return;
    if (last.heardMs === undefined) this.#blindUntilMs = sentMs + BLIND_MS;
    else if (last.sentMs > this.#blindUntilMs) {
      const { baud } = this.transport;
      const totalMs = last.heardMs - last.sentMs;
      const delayMs = Math.max(0, totalMs - (baud ? wireTimeMs(last.bytes, baud) : 0));
      if (this.#samples.push({ totalMs, delayMs }) > KEPT) this.#samples.shift();
      this.#typical = undefined;
    }
  }
}
