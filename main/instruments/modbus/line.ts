import { hasCode } from '../../../shared/errors';
import { sleep, systemClock, withDeadline, type Clock } from '../../clock';
import { LineQueue, type Priority } from '../../transport/line-queue';
import type { LineOptions, Transport } from '../../transport/transport';
import type { WireLog } from '../../transport/wire-log';
import { Attribution, type Question } from '../profiled/attribution';
import { rtuFrame, tcpFrame, type Found, type Framed } from './framing';
import { hexOf, readRequest, type Request } from './request';
import { EXCEPTION, exceptionWords, isRefusal, refusal, noValidReply } from './wording';

export type Framing = 'rtu' | 'tcp';

/** Over TCP a gateway may have a slow serial line behind it. */
const REPLY_TIMEOUT_MS: Record<Framing, number> = { rtu: 400, tcp: 1000 };
const USUAL_BAUD = 9600;
const BITS_A_CHARACTER = 11;
/** Frames are 3.5 characters apart, and no less than this. */
const SHORTEST_GAP_MS = 1.75;
const USUAL_TURNAROUND_MS = 2;
const BUSY_RETRY_MS = 100;
const COPY_OF_EXCEPTION_MS = 10;
const LONGEST_FRAME_BYTES = 260;
const NOTHING = Buffer.alloc(0);

const isAnsweredByCopy = ({ isWrite, pdu, head }: Request): boolean => isWrite === true && pdu.equals(head);

/** An RTU reply names its unit, its function and its length, but not its register. */
const questionOf = (unit: number, { pdu, head }: Request): Question => ({
  asked: pdu.toString('hex'),
  shape: `${unit} ${head.toString('hex')}`,
});

export interface ModbusLineOptions extends LineOptions {
  framing: Framing;
  replyTimeoutMs?: number;
}

/** One device on the line, and what to call it in a message. */
export interface Target {
  unit: number;
  label: string;
  pauseMs?: number;
}

export interface AskOptions {
  signal?: AbortSignal;
  priority?: Priority;
  timeoutMs?: number;
  attempts?: number;
  /** A late reply to a request from before this call will not do. */
  fresh?: boolean;
  /** Does not wait for late replies to pass. The caller makes up for that by asking once more for each of `lateReplies`. */
  skipHoldOff?: boolean;
}

/**
 * One exchange at a time on a Modbus line, each with a timeout, each reply credited to the right request.
 * Owns the queue, the gap between frames and the adapter's echo. The bus, its devices and the search call `ask`.
 */
export class ModbusLine {
  readonly clock: Clock;
  readonly framing: Framing;
  readonly #log: WireLog | undefined;
  readonly #timeoutMs: number;
  readonly #queue = new LineQueue();
  readonly #attribution: Attribution;
  #received: Buffer = NOTHING;
  #heardAtMs = -Infinity;
  #pending: { parse(): void; fail(error: Error): void } | undefined;
  #transaction = 0;
  /** Whether the adapter hands our own bytes back. Reads show that; to a write, echo and reply look the same. */
  #echoes: boolean | undefined;

  constructor(
    readonly transport: Transport,
    { framing, replyTimeoutMs, clock = systemClock, log }: ModbusLineOptions,
  ) {
    this.clock = clock;
    this.framing = framing;
    this.#log = log;
    this.#timeoutMs = replyTimeoutMs ?? REPLY_TIMEOUT_MS[framing];
    this.#attribution = new Attribution(clock);
    transport.received.on((bytes) => {
      this.#heardAtMs = clock.nowMs();
      this.#received = Buffer.concat([this.#received.subarray(-2 * LONGEST_FRAME_BYTES), bytes]);
      this.#pending?.parse();
    });
    transport.closed.on((error) => {
      this.#queue.close(error);
      this.#pending?.fail(error);
    });
  }

  /** How long an exchange is expected to take. */
  exchangeMs(request: Request): number {
    return USUAL_TURNAROUND_MS + (this.framing === 'tcp' ? 0 : this.#bytesMs(request) + this.#gapMs);
  }

  /** How many late replies could pass for the answer to a request with `skipHoldOff`. */
  lateReplies({ unit }: Target, request: Request): number {
    return this.#attribution.lateReplies(questionOf(unit, request));
  }

  /** Gives the reply's data. Each try takes its own turn, so a silent device never holds up a stop for more than one. */
  async ask(target: Target, request: Request, options: AskOptions = {}): Promise<Buffer> {
    const {
      priority = request.isWrite ? 'write' : 'read',
      signal,
      attempts = 2,
      fresh,
      skipHoldOff,
    } = options;
    const couldPassEcho = this.framing === 'rtu' && this.#echoes === undefined && isAnsweredByCopy(request);
    if (couldPassEcho) await this.#learnEcho(target, request, { priority, signal });
    const notBeforeMs = fresh ? this.clock.nowMs() : -Infinity;
    const question = questionOf(target.unit, request);
    const waitMs = (): number =>
      skipHoldOff && this.lateReplies(target, request) > 0
        ? 0
        : this.#attribution.waitMs(question, notBeforeMs);
    const turn = async (): Promise<Buffer | undefined> =>
      waitMs() > 0 ? undefined : this.#exchange(target, request, options.timeoutMs ?? this.#timeoutMs);
    for (let failures = 0; ;) {
      const holdMs = waitMs();
      if (holdMs > 0) await sleep(this.clock, holdMs, signal);
      try {
        const data = await this.#queue.run(turn, { priority, signal });
        if (data) return data;
      } catch (error) {
        const isBusy = isRefusal(error, EXCEPTION.busy);
        const mayRetry = isBusy || hasCode(error, 'reply-timeout', 'bad-reply');
        if (!mayRetry || ++failures >= attempts) throw error;
        if (isBusy) await sleep(this.clock, BUSY_RETRY_MS, signal);
      }
    }
  }

  /** Where nothing has been read yet, a read of what is to be written shows whether the adapter echoes. */
  async #learnEcho(target: Target, { pdu }: Request, options: AskOptions): Promise<void> {
    const read = readRequest({
      table: pdu[0] === 5 ? 'coil' : 'holding',
      register: pdu.readUInt16BE(1),
      count: 1,
    });
    await this.ask(target, read, { ...options, attempts: 1, skipHoldOff: true }).catch((error: unknown) => {
      if (!hasCode(error, 'command-rejected', 'reply-timeout', 'bad-reply')) throw error;
    });
  }

  get #gapMs(): number {
    return this.framing === 'tcp' ? 0 : Math.max(SHORTEST_GAP_MS, this.#wireMs(3.5));
  }

  #wireMs(characters: number): number {
    return (characters * BITS_A_CHARACTER * 1000) / (this.transport.baud ?? USUAL_BAUD);
  }

  /** Of both frames, each with its unit and CRC. */
  #bytesMs({ pdu, head, dataBytes = LONGEST_FRAME_BYTES }: Request): number {
    return this.#wireMs(pdu.length + head.length + dataBytes + 6);
  }

  async #exchange(target: Target, request: Request, timeoutMs: number): Promise<Buffer> {
    const { unit, label } = target;
    const isTcp = this.framing === 'tcp';
    this.#transaction = (this.#transaction % 0xffff) + 1;
    const framed = isTcp ? tcpFrame(unit, request, this.#transaction) : rtuFrame(unit, request);
    await this.#awaitQuiet(Math.max(this.#gapMs, target.pauseMs ?? 0), timeoutMs);
    // A write is confirmed by reading back, and a transaction id tells TCP's replies apart.
    const attribution = isTcp || request.isWrite ? undefined : this.#attribution;
    const question = questionOf(unit, request);
    const sentMs = this.clock.nowMs();
    const { answer, start, end } = await this.#send(target, request, framed, timeoutMs).catch(
      (error: unknown) => {
        attribution?.unanswered(question, sentMs);
        throw error;
      },
    );
    const isException = typeof answer === 'number';
    // An exception names no length either, so it may be the late answer to a read of another.
    const mayBeAnothers =
      isException &&
      !attribution?.lateReplies(question) &&
      attribution?.hasLateReplies(`${unit} ${request.head.toString('hex', 0, 1)}`);
    if (mayBeAnothers) attribution?.unanswered(question, sentMs);
    else attribution?.answered(question, this.#wireMs(end - start));
    if (!isException) return answer;
    // A second copy of it would pass for the answer to any read.
    if (attribution) this.#heardAtMs += COPY_OF_EXCEPTION_MS;
    throw refusal(label, request, answer);
  }

  /** A device takes a request that follows another frame too closely for the end of that one. */
  async #awaitQuiet(gapMs: number, longestMs: number): Promise<void> {
    const { clock } = this;
    const latestMs = clock.nowMs() + gapMs + longestMs;
    const leftMs = (): number => Math.min(this.#heardAtMs + gapMs, latestMs) - clock.nowMs();
    while (leftMs() > 0) await sleep(clock, leftMs(), undefined, gapMs === SHORTEST_GAP_MS);
  }

  async #send({ unit, label }: Target, request: Request, framed: Framed, timeoutMs: number): Promise<Found> {
    const { bytes: sent } = framed;
    const isTcp = this.framing === 'tcp';
    let echoDue = !isTcp && (!isAnsweredByCopy(request) || this.#echoes === true);
    let echoed = false;
    this.#drop(this.#received.length, 'nothing was asked');

    const reply = new Promise<Found>((resolve, fail) => {
      const parse = (): void => {
        const echoAt = echoDue ? this.#received.indexOf(sent) : -1;
        if (echoAt >= 0) {
          this.#drop(echoAt + sent.length, 'the request, echoed by the adapter');
          echoDue = false;
          echoed = true;
          this.#echoes = true;
        }
        const found = framed.find(this.#received);
        if (!found) return;
        const frame = this.#received.subarray(found.start, found.end);
        // The first bytes of an echo can make a valid reply.
        const mayBeEcho = echoDue && this.#echoes !== false && sent.subarray(0, frame.length).equals(frame);
        if (mayBeEcho) return;
        if (!request.isWrite) this.#echoes = echoed;
        this.#pending = undefined;
        this.#drop(found.start, 'noise, or a late reply');
        this.#received = this.#received.subarray(frame.length);
        const { answer } = found;
        this.#log?.add('received', hexOf(frame), typeof answer === 'number' ? exceptionWords(answer) : '');
        resolve(found);
      };
      this.#pending = { parse, fail };
      this.transport.write(sent).catch(fail);
      this.#log?.add('sent', hexOf(sent), `${label}: ${request.purpose}`);
    });

    const waitedMs = timeoutMs + (isTcp ? 0 : this.#bytesMs(request));
    const timeoutError = (): Error => {
      const heard = this.#received;
      this.#drop(heard.length, 'not a valid reply');
      this.#log?.add('note', '', `No reply in ${Math.round(waitedMs)} ms`);
      return noValidReply({
        device: label,
        endpoint: this.transport.name,
        unit,
        isTcp,
        sent,
        heard,
        echoed,
        waitedMs,
      });
    };
    try {
      return await withDeadline(reply, { clock: this.clock, timeoutMs: waitedMs, timeoutError });
    } finally {
      this.#pending = undefined;
    }
  }

  #drop(count: number, why: string): void {
    if (count === 0) return;
    this.#log?.add('dropped', hexOf(this.#received.subarray(0, count)), why);
    this.#received = this.#received.subarray(count);
  }
}
