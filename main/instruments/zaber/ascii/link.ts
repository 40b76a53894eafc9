import { DEFAULT_BAUD } from '../../../../shared/bench/protocols';
import { BenchlineError, throwIfAborted } from '../../../../shared/errors';
import { onAbort, sleep, systemClock, type Clock } from '../../../clock';
import { Emitter } from '../../../emitter';
import { LineQueue, type Priority, type Release } from '../../../transport/line-queue';
import { RoundTrips } from '../../../transport/round-trips';
import type { Transport } from '../../../transport/transport';
import type { WireLog } from '../../../transport/wire-log';
import { wireTimeMs } from '../../../transport/wire-time';
import type { MotionLineOptions } from '../../motion/line';
import { checkCommand, encodeCommand, isStop, onlyReads, startsMotion, type AsciiCommand } from './command';
import { Exchange, type Gathering } from './exchange';
import { MessageIds } from './message-ids';
import { Overlap, subjectOf } from './overlap';
import { Receiver } from './receiver';
import type { AsciiAlert, AsciiReply, Packet } from './reply';

const ATTEMPTS = 3;
const REPEATABLE_TIMEOUT_MS = 400;
const NO_RETRY_TIMEOUT_MS = 1000;
/** One stop holds the next back until it is answered, but no longer than this. */
const STOP_SPACING_MS = 20;
/** All of a reply but its data. */
const REPLY_FRAME_BYTES = '@01 1 0 OK IDLE -- \r\n'.length;

/** Room for a reply's data, and for the device to think, before it is sent the next command. */
const READ_DATA_BYTES = 20;
const TURNAROUND_MS = 1;

export interface LinkOptions {
  signal?: AbortSignal;
  priority?: Priority;
  /** Sending it twice does no harm, so it is repeated when no reply comes. Reads are, unless this is false. */
  repeatable?: boolean;
  /** It may be followed before it is answered, as the caller starts afresh if any of its batch fails. */
  inBatch?: boolean;
  /** Collects the info lines that follow the reply, at the cost of a second exchange. */
  withInfo?: boolean;
  gathering?: Gathering;
  /** Keeps the line quiet afterwards: a reset or a change of protocol waits for that. */
  silenceMs?: number;
  /** Hears when the command's last byte is due at the device. */
  onSent?: (arrivesMs: number) => void;
}

type Command = Required<AsciiCommand>;

/**
 * Hands the devices one command at a time, and matches replies by message id. Only a stop does not wait its turn.
 * Owns the queues, retries and timeouts. `AsciiLine` makes it, and devices and axes call it through a `Channel`.
 */
export class AsciiLink {
  readonly clock: Clock;
  readonly alerts = new Emitter<AsciiAlert>();
  readonly #log: WireLog | undefined;
  readonly #timeoutMs: { repeatable: number; once: number };
  readonly #receiver: Receiver;
  readonly #queue = new LineQueue();
  readonly #stopQueue = new LineQueue();
  readonly #roundTrips: RoundTrips;
  readonly #overlap: Overlap;
  readonly #exchanges = new Map<number, Exchange>();
  readonly #ids: MessageIds;
  readonly #unsentMoves = new Map<AbortController, Command>();
  #waitingStops = 0;
  /** A reply has come sooner than its bytes could at the baud rate, as over a device's own USB or network port. */
  #outrunsBaud = false;
  /** Ends whatever an earlier program, or a probe in another protocol, left in the devices' buffers. */
  #preamble = '\n';

  /** @internal */
  constructor(
    readonly transport: Transport,
    {
      clock = systemClock,
      log,
      replyTimeoutMs = REPEATABLE_TIMEOUT_MS,
    }: Pick<MotionLineOptions, 'clock' | 'log' | 'replyTimeoutMs'>,
  ) {
    this.clock = clock;
    this.#log = log;
    this.#ids = new MessageIds(clock, this.#exchanges);
    this.#roundTrips = RoundTrips.of(transport, clock);
    this.#overlap = new Overlap(this.#queue, clock, this.#roundTrips);
    this.#timeoutMs = { repeatable: replyTimeoutMs, once: Math.max(replyTimeoutMs, NO_RETRY_TIMEOUT_MS) };
    this.#receiver = new Receiver((packet) => this.#deliver(packet), log);
    transport.received.on((bytes) => this.#receiver.push(bytes));
    transport.closed.on((error) => {
      this.#queue.close(error);
      this.#stopQueue.close(error);
      for (const exchange of this.#exchanges.values()) exchange.end(error);
    });
  }

  /** What the adapter adds to an exchange. */
  get delayMs(): number {
    return this.#roundTrips.typical?.delayMs ?? 0;
  }

  /** Whether commands that are asked for together share a round trip. */
  get overlaps(): boolean {
    return this.#overlap.isOn;
  }

  wireTimeMs(byteCount: number): number {
    return wireTimeMs(byteCount, this.transport.baud ?? DEFAULT_BAUD['zaber-ascii']);
  }

  /** The latest time at which the device can have sent a reply that is in by now. */
  sentByMs({ data }: AsciiReply): number {
    return this.clock.nowMs() - (this.#outrunsBaud ? 0 : this.wireTimeMs(REPLY_FRAME_BYTES + data.length));
  }

  /** Resolves with no replies when nothing answers. */
  async request(unchecked: AsciiCommand, options: LinkOptions = {}): Promise<AsciiReply[]> {
    const command = checkCommand(unchecked);
    throwIfAborted(options.signal);
    if (isStop(command.text)) return this.#stop(command, options);
    if (!startsMotion(command.text)) return this.#enqueue(command, options);
    const controller = new AbortController();
    const stopListening = onAbort(options.signal, (error) => controller.abort(error));
    this.#unsentMoves.set(controller, command);
    try {
      return await this.#enqueue(command, { ...options, signal: controller.signal });
    } finally {
      stopListening();
      this.#unsentMoves.delete(controller);
    }
  }

  async #enqueue(command: Command, options: LinkOptions): Promise<AsciiReply[]> {
    const reads = onlyReads(command.text);
    const { signal, priority = reads ? 'read' : 'write', repeatable = reads, silenceMs } = options;
    const attempt = async (): Promise<AsciiReply[]> => {
      while (this.#waitingStops > 0) await this.#stopQueue.run(async () => undefined);
      throwIfAborted(signal);
      const timeoutMs = repeatable ? this.#timeoutMs.repeatable : this.#timeoutMs.once;
      const replies = await this.#exchange(command, timeoutMs, options);
      if (silenceMs) await sleep(this.clock, silenceMs);
      return replies;
    };
    const untilAnswered = async (send: typeof attempt): Promise<AsciiReply[]> => {
      for (let count = 1; ; count++) {
        const replies = await send();
        if (replies.length > 0 || !repeatable || count === ATTEMPTS) return replies;
      }
    };
    const subject = repeatable ? subjectOf(command) : undefined;
    const isPlain = command.address !== 0 && !options.withInfo && !options.gathering && !silenceMs;
    const mayOverlap = isPlain && (reads || subject !== undefined || options.inBatch === true);
    const queued = (job: typeof attempt): Promise<AsciiReply[]> => {
      const turn = async (release: Release): Promise<AsciiReply[]> => {
        const earlier = reads ? undefined : this.#overlap.writesBefore(subject);
        if (earlier) await earlier;
        if (!mayOverlap || !this.overlaps || this.#waitingStops > 0) return job();
        return this.#overlap.run(job, release, this.#answeredInMs(command, reads), subject);
      };
      const replies = this.#queue.run(turn, { signal, priority });
      this.#overlap.scheduleRelease();
      return replies;
    };
    // A repeated read lets others go first. A repeated write keeps its place, or it could undo a later one.
    return reads ? untilAnswered(() => queued(attempt)) : queued(() => untilAnswered(attempt));
  }

  #answeredInMs(command: Command, reads: boolean): number {
    const bytes =
      encodeCommand(command, 99).join('').length + REPLY_FRAME_BYTES + (reads ? READ_DATA_BYTES : 1);
    return this.wireTimeMs(bytes) + TURNAROUND_MS;
  }

  #stop(stop: Command, options: LinkOptions): Promise<AsciiReply[]> {
    const overlap = (a: number, b: number): boolean => a === 0 || b === 0 || a === b;
    for (const [controller, move] of this.#unsentMoves) {
      if (!overlap(stop.address, move.address) || !overlap(stop.axis, move.axis)) continue;
      controller.abort(new BenchlineError('move-interrupted', `"${move.text}" was dropped by a stop.`));
    }
    return new Promise((resolve, reject) => {
      this.#waitingStops++;
      const send = (): Promise<void> =>
        new Promise((release) => {
          this.#waitingStops--;
          const cancel = this.clock.after(STOP_SPACING_MS, release);
          void this.#exchange(stop, this.#timeoutMs.once, { gathering: options.gathering })
            .then(resolve, reject)
            .then(cancel)
            .then(release);
        });
      this.#stopQueue.run(send, { priority: stop.address === 0 ? 'stop' : 'write' }).catch(reject);
    });
  }

  async #exchange(command: Command, timeoutMs: number, options: LinkOptions): Promise<AsciiReply[]> {
    if (this.transport.closeError) throw this.transport.closeError;
    const id = this.#ids.next();
    const packets = encodeCommand(command, id);
    const bytes = Buffer.from(this.#preamble + packets.join(''), 'latin1');
    const exchange = new Exchange(
      command,
      this.clock,
      timeoutMs + this.wireTimeMs(bytes.length + 80),
      options.gathering,
    );
    this.#preamble = '';
    const overlapped = this.#exchanges.size > 0 && !isStop(command.text);
    this.#exchanges.set(id, exchange);
    if (command.text.startsWith('set comm.checksum')) this.#receiver.forgetChecksums();
    for (const packet of packets) this.#log?.add('sent', packet.trimEnd(), command.text || 'status');
    const arrivesMs = this.clock.nowMs() + this.wireTimeMs(bytes.length);
    options.onSent?.(arrivesMs);
    this.transport.write(bytes).catch((error: Error) => exchange.end(error));
    try {
      await exchange.ended;
      this.#outrunsBaud ||= this.clock.nowMs() < arrivesMs + this.wireTimeMs(REPLY_FRAME_BYTES);
      if (exchange.replies.length === 0) {
        if (overlapped) this.#overlap.disable();
        this.#ids.quarantine(id);
        this.#log?.add('note', '', `No reply to message ${id}`);
      } else if (options.withInfo) await this.#awaitInfo(command, exchange.replies, options);
      return exchange.replies;
    } finally {
      this.#exchanges.delete(id);
    }
  }

  /** Info lines have no end mark, but the reply to the next command comes after the last of them. */
  async #awaitInfo(
    { address, axis, text }: Command,
    replies: AsciiReply[],
    { gathering }: LinkOptions,
  ): Promise<void> {
    if (!/\b(print|list|help|info|dump)\b/.test(text)) return;
    const lineCount = (): number => replies.reduce((sum, { info }) => sum + info.length, 0);
    for (let before = -1; lineCount() > before;) {
      before = lineCount();
      const marks = await this.#exchange({ address, axis, text: '' }, this.#timeoutMs.once, { gathering });
      if (marks.length > 0) return;
    }
  }

  #deliver(packet: Packet): boolean {
    if (packet.kind !== 'alert') return this.#exchanges.get(packet.id ?? -1)?.take(packet) ?? false;
    const { address, axis, busy, flag, data } = packet;
    this.alerts.emit({ address, axis, busy, flag, data });
    return true;
  }
}
