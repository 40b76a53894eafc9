import { BenchlineError, hasCode } from '../../../shared/errors';
import type { TextProfile } from '../../../shared/profiles/text';
import { toTyped } from '../../../shared/text/escapes';
import { quoted } from '../../../shared/text/reply';
import { sleep, withDeadline, type Cancel, type Clock } from '../../clock';
import { Emitter } from '../../emitter';
import { LineQueue } from '../../transport/line-queue';
import { timedWrite } from '../../transport/timed-write';
import type { Transport } from '../../transport/transport';
import type { WireLog } from '../../transport/wire-log';
import { wireTimeMs } from '../../transport/wire-time';
import type { CallOptions } from '../io';
import { Attribution, type Question } from '../profiled/attribution';
import type { IoLineOptions } from '../protocol';
import { LineSplitter, type HeardLine } from './splitter';
import { noValidReply } from './wording';

const REPLY_TIMEOUT_MS = 1500;
const USUAL_BAUD = 9600;
const USUAL_REPLY_CHARS = 24;
/** Where an instrument ends no line, so long a silence does. */
const END_BY_SILENCE_MS = 50;
/** Some instruments answer a command so, and it is no reply to the query that follows. */
const ACKNOWLEDGEMENT = /^\s*(OK|>)\s*$/i;
/** A slow adapter can hand a console's prompt over after the next command has gone, in front of its echo. */
const PROMPT = /^\s*\S*[>#$]/;

export interface AskOptions extends CallOptions {
  /** A late reply to a query from before this call will not do. */
  fresh?: boolean;
  attempts?: number;
  /** Tells the reply from the lines of a stream. */
  accept?: (text: string) => boolean;
}

/** Any line can be taken for the answer to any query. */
const questionOf = (asked: string): Question => ({ asked, shape: 'line' });

/**
 * One exchange at a time with a text instrument, each with a timeout, each reply credited to the right query.
 * Owns the queue, pauses and echoes. `TextBus` and `TextDevice` send through it, and `TextStream` gets the other lines.
 */
export class TextLine {
  readonly clock: Clock;
  /** Lines that answered no query. */
  readonly unasked = new Emitter<HeardLine>();
  readonly openedAtMs: number;
  readonly #log: WireLog | undefined;
  readonly #replyTimeoutMs: number | undefined;
  readonly #queue = new LineQueue();
  readonly #attribution: Attribution;
  readonly #splitter = new LineSplitter((line) => this.#received(line));
  #pending: { offer(line: HeardLine): boolean; fail(error: Error): void; endsBySilence: boolean } | undefined;
  /** The commands whose echo may still come, newest first. */
  #sent: string[] = [];
  #pauseUntilMs = -Infinity;
  #cancelSilence: Cancel | undefined;

  constructor(
    readonly transport: Transport,
    { clock, log, replyTimeoutMs }: Pick<IoLineOptions, 'clock' | 'log' | 'replyTimeoutMs'>,
  ) {
    this.clock = clock;
    this.openedAtMs = clock.nowMs();
    this.#log = log;
    this.#replyTimeoutMs = replyTimeoutMs;
    this.#attribution = new Attribution(clock);
    transport.received.on((bytes) => {
      this.#cancelSilence?.();
      this.#splitter.push(bytes, clock.nowMs());
      if (this.#pending?.endsBySilence)
        this.#cancelSilence = clock.after(END_BY_SILENCE_MS, () => this.#splitter.end());
    });
    transport.closed.on((error) => {
      this.#queue.close(error);
      this.#pending?.fail(error);
    });
  }

  /** What has come without a line end. */
  get partial(): HeardLine | undefined {
    return this.#splitter.partial;
  }

  timeoutMs({ timeoutMs }: TextProfile, usualMs = REPLY_TIMEOUT_MS): number {
    return this.#replyTimeoutMs ?? timeoutMs ?? usualMs;
  }

  /** How long the bytes of an exchange are expected to take. */
  exchangeMs(query: string): number {
    return this.#wireMs(query.length + USUAL_REPLY_CHARS);
  }

  /** Each try takes its own turn, so a silent instrument never holds up a stop for more than one. */
  async ask(profile: TextProfile, query: string, options: AskOptions = {}): Promise<string> {
    const { priority, signal, attempts = 2, fresh, accept } = options;
    const notBeforeMs = fresh ? this.clock.nowMs() : undefined;
    const waitMs = (): number => this.#attribution.waitMs(questionOf(query), notBeforeMs);
    const turn = async () => (waitMs() > 0 ? undefined : this.#exchange(profile, query, accept));
    for (let failures = 0; ;) {
      const holdMs = waitMs();
      if (holdMs > 0) await sleep(this.clock, holdMs, signal);
      try {
        const reply = await this.#queue.run(turn, { priority, signal });
        if (reply !== undefined) return reply;
      } catch (error) {
        if (!hasCode(error, 'reply-timeout', 'bad-reply') || ++failures >= attempts) throw error;
      }
    }
  }

  /** Sends a command once, without waiting for late replies to pass. Only a read-back shows that it was taken. */
  sendCommand(
    profile: TextProfile,
    command: string,
    { priority = 'write', signal }: CallOptions,
  ): Promise<void> {
    const { clock } = this;
    const turn = async (): Promise<void> => {
      if (profile.acknowledges) {
        await this.#exchange(profile, command, () => true).catch((error: unknown) => {
          if (!hasCode(error, 'reply-timeout', 'bad-reply')) throw error;
        });
        return;
      }
      await this.#awaitPause();
      await timedWrite(this.transport, clock, this.#write(profile, command));
      // It may be answered all the same.
      const wireMs = this.exchangeMs(command);
      this.#attribution.answered(questionOf(command), wireMs);
      this.#pauseUntilMs = clock.nowMs() + wireMs + (profile.pauseMs ?? 0);
    };
    return this.#queue.run(turn, { priority, signal });
  }

  /** Resolves when what was sent has had the time to go. */
  drain(): Promise<void> {
    return this.#queue.run(() => this.#awaitPause(), { priority: 'stop' });
  }

  #wireMs(characters: number): number {
    return wireTimeMs(characters, this.transport.baud ?? USUAL_BAUD);
  }

  async #awaitPause(): Promise<void> {
    const leftMs = this.#pauseUntilMs - this.clock.nowMs();
    if (leftMs > 0) await sleep(this.clock, leftMs);
  }

  async #exchange(profile: TextProfile, query: string, accept: AskOptions['accept']): Promise<string> {
    const { clock } = this;
    await this.#awaitPause();
    // A prompt has no line end. The start of a number is kept, so that its rest cannot pass for a reply.
    if (profile.lineEnd === '' || !/[\d+-]/.test(this.partial?.text ?? '')) this.#splitter.discard();
    const sentMs = clock.nowMs();
    let isMidLine = this.partial !== undefined;
    const reply = new Promise<HeardLine>((resolve, fail) => {
      const offer = (line: HeardLine): boolean => {
        const isOld = isMidLine;
        isMidLine = false;
        if (isOld || !(accept ? accept(line.text) : !ACKNOWLEDGEMENT.test(line.text))) return false;
        resolve(line);
        return true;
      };
      this.#pending = { offer, fail, endsBySilence: profile.lineEnd === '' };
      this.#write(profile, query).catch(fail);
    });
    const timeoutMs = this.timeoutMs(profile) + this.exchangeMs(query);
    const failure = (heard: HeardLine | undefined): BenchlineError => {
      // Noise can make a line of its own, so the reply may still come.
      this.#attribution.unanswered(questionOf(query), sentMs);
      const waitedMs = clock.nowMs() - sentMs;
      this.#log?.add('note', '', `No valid reply to ${quoted(toTyped(query))} in ${Math.round(waitedMs)} ms`);
      return noValidReply(profile, this.transport.name, { query, heard, waitedMs });
    };
    try {
      const line = await withDeadline(reply, { clock, timeoutMs, timeoutError: () => failure(this.partial) });
      if (line.isGarbled) throw failure(line);
      this.#attribution.answered(questionOf(query), this.#wireMs(line.text.length + 2));
      return line.text;
    } finally {
      this.#pending = undefined;
      this.#pauseUntilMs = clock.nowMs() + (profile.pauseMs ?? 0);
    }
  }

  #write({ lineEnd = '\r\n' }: TextProfile, command: string): Promise<void> {
    this.#sent = [command.trim(), ...this.#sent.slice(0, 3)];
    this.#log?.add('sent', command);
    return this.transport.write(Buffer.from(command + lineEnd, 'latin1'));
  }

  /** Echoes come in order and once each, so a reply in the words of an earlier command is dropped once at most. */
  #takeEcho(text: string): boolean {
    // A bare number may be a command and a reply as well.
    if (!/[a-z]/i.test(text)) return false;
    const spellings = [text.trim(), text.replace(PROMPT, '').trim()];
    const index = Math.max(...spellings.map((spelling) => this.#sent.lastIndexOf(spelling)));
    if (index < 0) return false;
    this.#sent = this.#sent.slice(0, Math.max(1, index));
    return true;
  }

  #received(line: HeardLine): void {
    const { text } = line;
    if (this.#takeEcho(text)) return this.#log?.add('dropped', text, 'a command, echoed');
    const isReply = this.#pending?.offer(line) ?? false;
    this.#log?.add(
      line.isGarbled ? 'dropped' : 'received',
      text,
      line.isGarbled ? 'garbled' : isReply ? '' : 'unasked',
    );
    if (isReply) this.#pending = undefined;
    else this.unasked.emit(line);
  }
}
