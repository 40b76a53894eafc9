import type { LineConfig } from '../../shared/bench/config';
import { DEFAULT_BAUD } from '../../shared/bench/protocols';
import type { LineState, RoundTrip } from '../../shared/bench/state';
import { errorOf, toFault, type BenchlineError } from '../../shared/errors';
import type { Cancel, Clock } from '../clock';
import { Emitter } from '../emitter';
import { locatePort, type PortSystem } from '../transport/port-system';
import { RoundTrips } from '../transport/round-trips';
import { serialSettingsOf } from '../transport/serial-settings';
import type { Transport } from '../transport/transport';
import { WireLog } from '../transport/wire-log';
import type { BenchContext, BenchLine, LineUser } from './contracts';

const RETRY_MS = 1000;
const ROUND_TRIP_SHOWN_MS = 2000;

export interface LineHost extends Pick<BenchContext, 'report'> {
  clock: Clock;
  ports: PortSystem;
  stateChanged(): void;
}

/** Keeps one line open: finds its adapter, hands the transport to the drivers, and reconnects when it is lost. */
export class KeptLine implements BenchLine {
  readonly log: WireLog;
  /** Every byte on the line, across reconnections. */
  readonly traffic = new Emitter<{ direction: 'sent' | 'received'; bytes: Uint8Array }>();
  state: LineState;
  /** Why the line is down. */
  error: BenchlineError | undefined;
  readonly #users: LineUser[] = [];
  #transport: Transport | undefined;
  #roundTrips: RoundTrips | undefined;
  #attempt: Promise<void> = Promise.resolve();
  #loan: Promise<unknown> | undefined;
  #cancelRetry: Cancel | undefined;
  /** Aborted while the line is not wanted. */
  #wanted = new AbortController();
  #inGap = false;
  #closed = false;

  constructor(
    public config: LineConfig,
    private readonly host: LineHost,
  ) {
    this.#wanted.abort();
    this.log = new WireLog(host.clock);
    this.state = {
      name: config.name,
      protocol: config.protocol,
      endpoint: config.endpoint,
      status: 'closed',
    };
  }

  get roundTrip(): RoundTrip | undefined {
    return this.#roundTrips?.typical;
  }

  use(user: LineUser): void {
    this.#users.push(user);
  }

  /** Resolves after the first attempt, whether or not that worked; later ones follow by themselves. */
  start(): Promise<void> {
    if (this.#closed || !this.#wanted.signal.aborted) return this.#attempt;
    this.#wanted = new AbortController();
    this.#show({ status: 'connecting', problem: undefined });
    return (this.#attempt = this.#connect(this.#wanted.signal));
  }

  /** Frees the port while `work` runs, then opens the line again. */
  lend<T>(work: () => Promise<T>): Promise<T> {
    const loan = this.#lend(work).finally(() => {
      if (this.#loan === loan) this.#loan = undefined;
    });
    return (this.#loan = loan);
  }

  reopen(): Promise<void> {
    return this.lend(async () => undefined);
  }

  /** While the line is lent or on its first attempt: resolves when it is open or down. */
  get opening(): Promise<unknown> | undefined {
    return (
      this.#loan?.catch(() => undefined) ?? (this.state.status === 'connecting' ? this.#attempt : undefined)
    );
  }

  async #lend<T>(work: () => Promise<T>): Promise<T> {
    await this.#stop();
    try {
      return await work();
    } finally {
      await this.start();
    }
  }

  close(): Promise<void> {
    this.#closed = true;
    return this.#stop();
  }

  async #stop(): Promise<void> {
    this.#wanted.abort();
    this.#cancelRetry?.();
    await this.#transport?.close();
    await this.#attempt;
    this.#show({ status: 'closed', problem: undefined });
  }

  reconnect(reason: string): void {
    this.#transport?.lose(new Error(reason));
  }

  async #connect(wanted: AbortSignal): Promise<void> {
    const { endpoint: saved, serialNumber, protocol, baud = DEFAULT_BAUD[protocol] } = this.config;
    let transport: Transport | undefined;
    try {
      const endpoint = await locatePort(this.host.ports, saved, serialNumber);
      transport = await this.host.ports.open(endpoint, {
        ...serialSettingsOf(this.config),
        baud,
        signal: wanted,
      });
      if (wanted.aborted) return await transport.close();
      await this.#attach(transport);
      this.#opened(endpoint);
      transport.closed.on((error) => this.#failed(error, wanted));
    } catch (error) {
      await transport?.close();
      this.#failed(errorOf(toFault(error)), wanted);
    }
  }

  async #attach(transport: Transport): Promise<void> {
    this.#transport = transport;
    this.#timeExchanges(transport);
    transport.sent.on((bytes) => this.traffic.emit({ direction: 'sent', bytes }));
    transport.received.on((bytes) => this.traffic.emit({ direction: 'received', bytes }));
    transport.closed.on((error) => this.#users.forEach((user) => user.detach(error)));
    for (const user of this.#users) await user.attach(transport);
    if (transport.closeError) throw transport.closeError;
  }

  #timeExchanges(transport: Transport): void {
    const { clock } = this.host;
    this.#roundTrips = RoundTrips.of(transport, clock);
    let cancelLook: Cancel | undefined;
    const look = (): void => {
      cancelLook = undefined;
      const { roundTrip } = this;
      const shownMs = this.state.roundTrip?.totalMs ?? -Infinity;
      // Each change redraws the window, so jitter is not passed on.
      const isBeyondJitter = roundTrip && Math.abs(roundTrip.totalMs - shownMs) > 1 + 0.2 * roundTrip.totalMs;
      if (isBeyondJitter) this.#show({ roundTrip });
    };
    // By a timer, since an idle stage is sent nothing more once it has said what it is.
    transport.sent.on(() => (cancelLook ??= clock.after(ROUND_TRIP_SHOWN_MS, look)));
    transport.closed.on(() => {
      cancelLook?.();
      this.#show({ roundTrip: undefined });
    });
  }

  #opened(endpoint: string): void {
    this.error = undefined;
    this.log.add('note', '', `Opened ${endpoint}`);
    this.#show({ status: 'open', endpoint, problem: undefined });
    if (this.#inGap)
      this.host.report(
        'restored',
        `The line "${this.config.name}" is back, on ${endpoint}.`,
        this.config.name,
      );
    this.#inGap = false;
  }

  #failed(error: BenchlineError, wanted: AbortSignal): void {
    if (wanted.aborted) return;
    if (error.message !== this.error?.message) this.log.add('note', '', error.message);
    this.error = error;
    this.#show({ status: 'down', problem: error.message });
    if (!this.#inGap)
      this.host.report('gap', `The line "${this.config.name}" is down. ${error.message}`, this.config.name);
    this.#inGap = true;
    this.#cancelRetry = this.host.clock.after(RETRY_MS, () => (this.#attempt = this.#connect(wanted)));
  }

  #show(change: Partial<LineState>): void {
    const next = { ...this.state, ...change };
    if (JSON.stringify(next) === JSON.stringify(this.state)) return;
    this.state = next;
    this.host.stateChanged();
  }
}
