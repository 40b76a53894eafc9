import { DEFAULT_BAUD } from '../../../../shared/bench/protocols';
import { BenchlineError, throwIfAborted } from '../../../../shared/errors';
import { onAbort, systemClock, type Clock } from '../../../clock';
import { Emitter } from '../../../emitter';
import { LineQueue, type QueueOptions } from '../../../transport/line-queue';
import { timedWrite } from '../../../transport/timed-write';
import type { Transport } from '../../../transport/transport';
import type { WireLog } from '../../../transport/wire-log';
import { wireTimeMs } from '../../../transport/wire-time';
import type { MotionLineOptions } from '../../motion/line';
import { BINARY_COMMANDS as C, encodeFrame, EVERY_DEVICE, FRAME_BYTES, type Frame } from './command';
import { FrameReader } from './frame-reader';
import { Inbox } from './inbox';
import { decodeFrame, describeFrame, type BinaryReply } from './reply';

const REPLY_TIMEOUT_MS = 500;
/** A network can split a frame. The rest of one is awaited for this part of the reply timeout. */
const SPLIT_SHARE = 0.2;
/** Above any likely device number, so that a frame that lost a byte does not seem to end in an id. */
export const LOWEST_ID = 128;
/** After 10 ms a device discards a frame that lost a byte, rather than completing it from the next. */
const DISCARD_MS = 11;

export interface TurnOptions extends Pick<QueueOptions, 'priority' | 'signal'> {
  /** The device that this turn sets moving. A stop for that device cancels the turn. */
  moves?: number;
}

/**
 * Frames in and out of one port. Owns the queue, and hands each frame to the inboxes that want it.
 * `BinaryLine` makes it and broadcasts through it; each device calls it through a `Channel`.
 */
export class Link {
  readonly clock: Clock;
  readonly replyTimeoutMs: number;
  /** Every frame that arrives, asked for or not. */
  readonly received = new Emitter<BinaryReply>();
  /** The devices that are in message-id mode. */
  readonly withIds = new Set<number>();
  readonly #queue = new LineQueue();
  readonly #inboxes = new Set<Inbox>();
  readonly #moveTurns = new Map<AbortController, number>();
  readonly #log: WireLog | undefined;
  #renumbering: Promise<unknown> | undefined;
  #recentStop: { address: number; sent: Promise<void> } | undefined;

  constructor(
    readonly transport: Transport,
    {
      clock = systemClock,
      log,
      replyTimeoutMs = REPLY_TIMEOUT_MS,
    }: Pick<MotionLineOptions, 'clock' | 'log' | 'replyTimeoutMs'>,
  ) {
    this.clock = clock;
    this.replyTimeoutMs = replyTimeoutMs;
    this.#log = log;
    const reader = new FrameReader(
      clock,
      {
        endsWell: ([address = 0, , , , , last = 0]) =>
          last === 0 || last === 255 || (last >= LOWEST_ID && this.withIds.has(address)),
        frame: (bytes) => this.#deliver(bytes),
        dropped: (bytes) =>
          log?.add('dropped', bytes.subarray(0, 100).join(' '), 'not a whole number of frames'),
      },
      replyTimeoutMs * SPLIT_SHARE,
    );
    const stopReading = transport.received.on((bytes) => reader.push(bytes));
    transport.closed.on((error) => {
      stopReading();
      reader.close();
      this.#queue.close(error);
      for (const inbox of this.#inboxes) inbox.fail(error);
    });
  }

  /** Runs `work` with the line to itself. It must check its signal just before it sends a move. */
  async turn<T>(work: (signal?: AbortSignal) => Promise<T>, options: TurnOptions = {}): Promise<T> {
    const { moves, priority, signal } = options;
    if (moves === undefined) return this.#queue.run(() => work(signal), options);
    throwIfAborted(signal);
    const controller = new AbortController();
    const stopListening = onAbort(signal, (error) => controller.abort(error));
    this.#moveTurns.set(controller, moves);
    try {
      return await this.#queue.run(() => work(controller.signal), { priority, signal: controller.signal });
    } finally {
      stopListening();
      this.#moveTurns.delete(controller);
    }
  }

  /** The caller closes it. */
  inbox(wants: (reply: BinaryReply) => boolean): Inbox {
    const inbox: Inbox = new Inbox(this.clock, wants, () => void this.#inboxes.delete(inbox));
    this.#inboxes.add(inbox);
    if (this.transport.closeError) inbox.fail(this.transport.closeError);
    return inbox;
  }

  async post(frame: Frame): Promise<void> {
    const bytes = encodeFrame(frame);
    this.#recentStop = undefined;
    this.#log?.add('sent', bytes.join(' '), () => describeFrame(frame));
    await timedWrite(this.transport, this.clock, this.transport.write(bytes));
  }

  /** For a frame that gets no prompt reply, and so must be kept apart from the next by a pause. */
  async postAlone(frame: Frame): Promise<void> {
    await this.post(frame);
    await this.pause(
      wireTimeMs(FRAME_BYTES, this.transport.baud ?? DEFAULT_BAUD['zaber-binary']) + DISCARD_MS,
    );
  }

  /** A sleep that ends when the line closes. */
  async pause(delayMs: number, signal?: AbortSignal): Promise<void> {
    const inbox = this.inbox(() => false);
    await inbox.fills(1, delayMs, signal).finally(inbox.close);
  }

  /** Nothing at all may be sent while devices renumber, so even a stop waits for `work`. */
  whileRenumbering<T>(work: Promise<T>): Promise<T> {
    this.#renumbering = work.catch(() => undefined).then(() => (this.#renumbering = undefined));
    return work;
  }

  /** Takes no turn: the line is full duplex, and nobody waits for a stop's reply. */
  async stop(address: number): Promise<void> {
    const reason = new BenchlineError('move-interrupted', 'The move was stopped before it was sent.');
    for (const [controller, moves] of this.#moveTurns) {
      if (address === EVERY_DEVICE || moves === EVERY_DEVICE || moves === address) controller.abort(reason);
    }
    if (this.#renumbering) await this.#renumbering;
    // A second stop would halt the stage without its ramp, and a thousand would flood it.
    const recent = this.#recentStop;
    if (recent && (recent.address === address || recent.address === EVERY_DEVICE)) return recent.sent;
    const stop = { address, sent: this.postAlone({ address, command: C.stop, data: 0 }) };
    this.#recentStop = stop;
    await stop.sent.finally(() => {
      if (this.#recentStop === stop) this.#recentStop = undefined;
    });
  }

  #deliver(bytes: Uint8Array): void {
    const reply = decodeFrame(bytes, this.withIds.has(bytes[0] ?? 0));
    // No device has these numbers: it is noise, or an adapter that echoes.
    if (reply.address === EVERY_DEVICE || reply.address === 255) {
      return this.#log?.add('dropped', bytes.join(' '), 'not from a device');
    }
    this.#log?.add('received', bytes.join(' '), () => describeFrame(reply));
    for (const inbox of this.#inboxes) inbox.offer(reply);
    this.received.emit(reply);
  }
}
