import { DEFAULT_BAUD } from '../../../shared/bench/protocols';
import { hasCode } from '../../../shared/errors';
import { sleep, systemClock, withDeadline, type Clock } from '../../clock';
import { LineQueue, type Release } from '../../transport/line-queue';
import { timedWrite } from '../../transport/timed-write';
import type { LineOptions, Transport } from '../../transport/transport';
import type { WireLog } from '../../transport/wire-log';
import { wireTimeMs } from '../../transport/wire-time';
import type { CallOptions } from '../io';
import { Attribution } from './attribution';
import { FrameReader, withChecksum } from './frame';
import { readConfiguration } from './identify-requests';
import { findAnswer, fitting, type Answer, type Request, type Target } from './request';
import { vote } from './vote';
import { isWellFormed, meaningOf, refusal, noValidReply, unexpected } from './wording';

/** The makers state no limit. ADAM modules have been seen to take over 100 ms. */
const REPLY_TIMEOUT_MS = 300;
const SHORT_REPLY_CHARS = 16;
const ECHO_WINDOW_MS = 100;
const AFTER_BROADCAST_MS = 2;
const USUAL_TURNAROUND_MS = 1;

export interface AskOptions extends CallOptions {
  /** The wait for a reply, beyond the time that the bytes take. */
  timeoutMs?: number;
  /** How many tries in a row may go unanswered. */
  attempts?: number;
}

export interface DconLineOptions extends LineOptions {
  /** The wait for a reply, for slow modules and networks. */
  replyTimeoutMs?: number;
}

interface Pending {
  sent: string;
  /** Returns whether the frame was the reply. */
  offer(received: string): boolean;
  fail(error: Error): void;
  garbled?: string;
}

/** What the line remembers about an address. */
export interface Station {
  checksum?: boolean;
  /** Replaced whenever the module's settings may have changed. */
  change?: { atMs: number };
  silent?: boolean;
  /** By command, the length of its last reply, if that was well formed and did not fit. */
  misfits?: Map<string, number>;
  /** When it last answered again after a silence. */
  backAtMs?: number;
}

/**
 * One exchange at a time on an RS-485 line, each with a timeout, each reply credited to the right command.
 * Owns the queue and what is known of each address. `DconBus` makes it, and modules call it through a `Link`.
 */
export class DconLine {
  readonly clock: Clock;
  readonly #log: WireLog | undefined;
  readonly #replyTimeoutMs: number;
  readonly #queue = new LineQueue();
  readonly #attribution: Attribution;
  readonly #stations = new Map<number, Station>();
  readonly #reader = new FrameReader(
    (frame) => this.#received(frame),
    (text, why) => this.#log?.add('dropped', text, why),
  );
  #pending: Pending | undefined;
  /** Ends the exchange that has its reply, once the bytes that came with it have been looked at too. */
  #conclude: (() => void) | undefined;
  /** Requests at stop priority in the queue. */
  #stops = 0;

  /** @internal */
  constructor(
    readonly transport: Transport,
    { clock = systemClock, log, replyTimeoutMs = REPLY_TIMEOUT_MS }: DconLineOptions,
  ) {
    this.clock = clock;
    this.#log = log;
    this.#replyTimeoutMs = replyTimeoutMs;
    this.#attribution = new Attribution(clock);
    transport.received.on((bytes) => {
      this.#reader.push(bytes);
      const conclude = this.#conclude;
      this.#conclude = undefined;
      conclude?.();
    });
    transport.closed.on((error) => {
      this.#queue.close(error);
      this.#pending?.fail(error);
    });
  }

  station(address: number): Station {
    const station = this.#stations.get(address) ?? {};
    this.#stations.set(address, station);
    return station;
  }

  markChanged(address: number): void {
    this.station(address).change = { atMs: this.clock.nowMs() };
  }

  wireMs(chars: number): number {
    return wireTimeMs(chars, this.transport.baud ?? DEFAULT_BAUD.dcon);
  }

  /** How long an exchange of so many characters, both ways, is expected to take. */
  exchangeMs(chars: number): number {
    return this.wireMs(chars) + USUAL_TURNAROUND_MS;
  }

  /** Each try takes its own turn in the queue, so a silent module never holds up a stop for more than one. */
  async ask<T>(target: Target, request: Request<T>, options: AskOptions = {}): Promise<T> {
    const { priority = request.kind ? 'write' : 'read', signal, timeoutMs = this.#replyTimeoutMs } = options;
    const attempts = request.kind === 'once' ? 1 : (options.attempts ?? 2);
    const doubted: Answer<T>[] = [];
    const isStop = priority === 'stop';
    for (let failures = 0; ;) {
      let answer: Answer<T> | undefined;
      try {
        const turn = (release: Release) => this.#turn(target, request, timeoutMs, doubted, isStop, release);
        if (isStop) this.#stops++;
        answer = await this.#queue.run(turn, { priority, signal }).finally(() => isStop && this.#stops--);
        failures = 0;
      } catch (error) {
        if (!hasCode(error, 'reply-timeout', 'bad-reply') || ++failures >= attempts) throw error;
      }
      if (answer?.value !== undefined) return answer.value;
      if (answer) throw refusal(target, request, answer.frame);
    }
  }

  /** For the commands that go to every module and that none answers. */
  broadcast(frame: string, purpose: string, options: CallOptions): Promise<void> {
    const { clock } = this;
    return this.#queue.run(async () => {
      await timedWrite(this.transport, clock, this.#write(frame, purpose));
      await sleep(clock, this.wireMs(frame.length + 1) + AFTER_BROADCAST_MS);
    }, options);
  }

  /** Undefined when the answer is doubtful, or a stop came between, and it must be asked for again. */
  async #turn<T>(
    target: Target,
    request: Request<T>,
    timeoutMs: number,
    doubted: Answer<T>[],
    isStop: boolean,
    release: Release,
  ) {
    if (request.kind) return this.#exchange(target, request, timeoutMs);
    let usualDelayMs = 0;
    if (doubted.length > 0 || this.#attribution.expectsDoubt(request.command, fitting(target, request))) {
      // This reply carries an address, so whatever was on its way has arrived before it.
      const marker = { ...readConfiguration(target.address), purpose: 'answer, to rule out a stray reply' };
      usualDelayMs = (await this.#read(target, marker, timeoutMs)).answer.delayMs ?? 0;
      if (this.#stops > 0 && !isStop) return undefined;
    }
    const { answer, doubtful } = await this.#read(target, request, timeoutMs, release);
    if (!doubtful) return answer;
    doubted.push(answer);
    return vote(doubted, request, usualDelayMs);
  }

  /** An answer beyond doubt calls `release` as it arrives, so the wire is in use again while it is worked on. */
  async #read<T>(target: Target, request: Request<T>, timeoutMs: number, release?: Release) {
    const sentAtMs = this.clock.nowMs();
    let doubtful = true;
    const answer = await this.#exchange(target, request, timeoutMs, (answer) => {
      const chars = request.command.length + answer.frame.length + (target.checksum ? 4 : 2);
      answer.delayMs = Math.max(0, this.clock.nowMs() - sentAtMs - this.wireMs(chars));
      const echoWindowMs = ECHO_WINDOW_MS + this.wireMs(answer.frame.length);
      const heard = { answer, command: request.command, fits: fitting(target, request) };
      doubtful = this.#attribution.judge(heard, sentAtMs, echoWindowMs);
      if (!doubtful) release?.();
    });
    return { answer, doubtful };
  }

  async #exchange<T>(
    target: Target,
    request: Request<T>,
    timeoutMs: number,
    onAnswer?: (answer: Answer<T>) => void,
  ): Promise<Answer<T>> {
    const sent = target.checksum ? withChecksum(request.command) : request.command;
    const reply = new Promise<Answer<T>>((resolve, fail) => {
      const offer = (received: string): boolean => {
        const answer = findAnswer(received, target, request);
        if (!answer) return false;
        if (answer.frame !== received)
          this.#log?.add('dropped', received.slice(0, -answer.frame.length), 'noise');
        this.#log?.add('received', answer.frame, () => meaningOf(answer, request));
        this.#conclude = () => {
          onAnswer?.(answer);
          resolve(answer);
        };
        return true;
      };
      this.#pending = { sent, offer, fail };
      this.#write(sent, `${target.label}: ${request.purpose}`).catch(fail);
    });
    const station = this.station(target.address);
    const waitedMs = timeoutMs + this.wireMs(sent.length + 1 + (request.replyChars ?? SHORT_REPLY_CHARS));
    const timeoutError = (): Error => {
      station.silent = true;
      this.#attribution.unanswered(fitting(target, request));
      this.#log?.add('note', '', `No reply to ${sent} in ${Math.round(waitedMs)} ms`);
      const garbled = this.#pending?.garbled;
      if (garbled !== undefined && isWellFormed(target, garbled)) {
        // Noise can leave one reply well formed, but hardly two of the same wrong length, or one with a right checksum.
        const isRepeat = (station.misfits ??= new Map()).get(sent) === garbled.length;
        station.misfits.set(sent, garbled.length);
        if (isRepeat || target.checksum) return unexpected(target, request, { sent, reply: garbled });
      }
      const heard = garbled ?? (this.#reader.partial || undefined);
      return noValidReply(target, this.transport.name, { sent, waitedMs, reply: heard });
    };
    try {
      const answer = await withDeadline(reply, { clock: this.clock, timeoutMs: waitedMs, timeoutError });
      if (station.silent) station.backAtMs = this.clock.nowMs();
      station.silent = false;
      station.misfits?.delete(sent);
      return answer;
    } catch (error) {
      this.#pending = undefined;
      throw error;
    }
  }

  #write(frame: string, meaning: string): Promise<void> {
    this.#reader.discardPartial();
    this.#log?.add('sent', frame, meaning);
    return this.transport.write(Buffer.from(`${frame}\r`, 'latin1'));
  }

  #received(frame: string): void {
    const pending = this.#pending;
    if (frame === pending?.sent || /^[$#%@~][^!>?]*$/.test(frame)) {
      this.#log?.add('dropped', frame, 'a command, echoed by the adapter');
    } else if (pending?.offer(frame)) {
      this.#pending = undefined;
    } else {
      if (pending) pending.garbled = frame;
      this.#attribution.dropped(frame);
      this.#log?.add(
        'dropped',
        frame,
        pending ? `not a valid reply to ${pending.sent}` : 'nothing was asked',
      );
    }
  }
}
