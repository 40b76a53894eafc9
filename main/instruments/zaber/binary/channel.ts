import { BenchlineError, hasCode, throwIfAborted } from '../../../../shared/errors';
import { BINARY_COMMANDS as C, isQuery, mayChangeMode, MODE, replyCommandOf, type Frame } from './command';
import { deviceError } from './error-codes';
import { LOWEST_ID, type Link, type TurnOptions } from './link';
import { answers, describeFrame, refuses, type BinaryReply } from './reply';

const READ_ATTEMPTS = 3;
/** The error code for a command that the firmware lacks. */
const UNKNOWN_COMMAND = 64;
/** How long a reply that was given up may still turn up, even out of order, as over UDP. */
const OVERDUE_MS = 2000;
/** A doubled frame follows the first at once, but an adapter may hold it back. */
const DOUBLED_MS = 20;

/** Nothing in the reply to such a question ties it to this one asking. */
function isUntagged({ command, id }: Frame): boolean {
  return id === undefined && isQuery(command) && command !== C.echo;
}

/**
 * The link as one device number uses it. Owns its reply format, retries, and resynchronising after a timeout.
 * Its device, axis and settings send every command through it.
 */
export class Channel {
  label: string;
  #mode: number | undefined;
  /** A reply to an earlier question may still be on its way. */
  #needsResync = false;
  readonly #overdueUntilMs = new Map<number, number>();
  #latest = { kind: -1, atMs: 0 };
  #count = 0;
  #retired: BenchlineError | undefined;

  constructor(
    readonly link: Link,
    readonly address: number,
  ) {
    this.label = `Zaber device ${address} on ${link.transport.name}`;
  }

  get autoReply(): boolean {
    return !((this.#mode ?? 0) & MODE.autoReplyOff);
  }

  get hasIds(): boolean {
    return this.link.withIds.has(this.address);
  }

  forgetMode(): void {
    this.#mode = undefined;
  }

  /** What is known about the device may be wrong from now on, so it must be identified anew. */
  retire(why: string): void {
    this.#retired = new BenchlineError('wrong-device', `${this.label} ${why}. Find the devices again.`);
  }

  get isRetired(): boolean {
    return this.#retired !== undefined;
  }

  assertCurrent(): void {
    if (this.#retired) throw this.#retired;
  }

  /** Runs `work` with the line to itself, once the device's reply format is known. */
  turn<T>(work: () => Promise<T>, options?: TurnOptions): Promise<T> {
    return this.link.turn(async (signal) => {
      this.assertCurrent();
      if (this.#needsResync) await this.#resynchronise();
      if (this.#mode === undefined) await this.#learnMode();
      throwIfAborted(signal);
      return work();
    }, options);
  }

  /** Only within a turn. A change of mode goes without an id, since the manuals do not say in which format it is answered. */
  frame(command: number, data = 0): Frame {
    const frame = { address: this.address, command, data };
    if (mayChangeMode(command)) this.forgetMode();
    else if (this.hasIds) return { ...frame, id: LOWEST_ID + (this.#count++ % (255 - LOWEST_ID)) };
    return frame;
  }

  /** Only within a turn. Sends once, and rejects on an error frame or on silence. */
  async ask(sent: Frame): Promise<BinaryReply> {
    const reply = await this.#exchange(sent, (reply) => answers(reply, sent) || refuses(reply, sent));
    if (reply.command === C.error) throw deviceError(this.label, reply.data, sent.command);
    return reply;
  }

  /** For commands that change nothing, which are therefore sent again after a silence. */
  query(command: number, data = 0, options?: TurnOptions): Promise<BinaryReply> {
    return retrying(() => this.turn(() => this.ask(this.frame(command, data)), options));
  }

  async read(command: number, options?: TurnOptions): Promise<number> {
    return (await this.query(command, 0, options)).data;
  }

  async setting(command: number, options?: TurnOptions): Promise<number> {
    return (await this.query(C.returnSetting, command, options)).data;
  }

  /**
   * Only within a turn. Sends a command once, then asks `question` and resolves with the answer. A move has no
   * prompt reply, nor has anything with auto-reply off, but a refusal always comes ahead of that answer.
   */
  async order(sent: Frame, question: number): Promise<BinaryReply> {
    const refusals = this.link.inbox((reply) => reply.address === this.address && refuses(reply, sent));
    const checkRefusal = (): void => {
      const [refusal] = refusals.replies;
      if (refusal) throw deviceError(this.label, refusal.data, sent.command);
    };
    try {
      await this.link.postAlone(sent);
      const answer = await retrying(() => {
        checkRefusal();
        const asked = this.#mode === undefined ? this.#plain(question) : this.frame(question);
        return this.#exchange(asked, (reply) => answers(reply, asked));
      });
      checkRefusal();
      return answer;
    } finally {
      refusals.close();
    }
  }

  /** Sends a command that is not a move. The caller reads back what it should have changed. */
  async write(command: number, data: number, signal?: AbortSignal): Promise<void> {
    await this.turn(() => this.order(this.frame(command, data), C.returnFirmware), {
      priority: 'write',
      signal,
    });
  }

  /** With its last byte 0, a frame is valid with and without message ids. */
  #plain(command: number, data = 0): Frame {
    return { address: this.address, command, data };
  }

  async #exchange(sent: Frame, wants: (reply: BinaryReply) => boolean): Promise<BinaryReply> {
    if (!isUntagged(sent)) return this.#sendOnce(sent, wants);
    const { clock } = this.link;
    const kind = replyCommandOf(sent);
    const askAfresh = async (): Promise<BinaryReply> => {
      await this.#resynchronise();
      return this.#sendOnce(sent, wants);
    };
    // Asked twice in a row, the second question would take a doubled answer to the first.
    const isRepeat = kind === this.#latest.kind && clock.nowMs() < this.#latest.atMs + DOUBLED_MS;
    const first = await (isRepeat ? askAfresh() : this.#sendOnce(sent, wants));
    this.#latest = { kind, atMs: clock.nowMs() };
    if (clock.nowMs() >= (this.#overdueUntilMs.get(kind) ?? 0)) return first;
    // An overdue reply looks like the real one, but it cannot outvote two others.
    const votes = [first, await askAfresh(), await askAfresh()].sort((a, b) => a.data - b.data);
    this.#needsResync = true;
    return votes[1] ?? first;
  }

  async #sendOnce(sent: Frame, wants: (reply: BinaryReply) => boolean): Promise<BinaryReply> {
    const inbox = this.link.inbox((reply) => reply.address === this.address && wants(reply));
    try {
      await this.link.post(sent);
      await inbox.fills(1, this.link.replyTimeoutMs);
    } finally {
      inbox.close();
    }
    if (inbox.replies[0]) return inbox.replies[0];
    this.#needsResync = true;
    this.#overdueUntilMs.set(
      replyCommandOf(sent),
      this.link.clock.nowMs() + Math.max(OVERDUE_MS, 2 * this.link.replyTimeoutMs),
    );
    throw new BenchlineError(
      'reply-timeout',
      `${this.label} does not answer. Check its power, its cable and its device number.`,
      { device: this.label, sent: describeFrame(sent), waitedMs: this.link.replyTimeoutMs },
    );
  }

  /** A device answers in order, so once it has echoed a new number, no older reply is left. */
  async #resynchronise(): Promise<void> {
    const echo = this.#plain(C.echo, 1 + (this.#count++ % 2 ** 22));
    // Before 5.04 there is no echo, and the refusal has to do.
    await this.#sendOnce(
      echo,
      (reply) => answers(reply, echo) || (reply.command === C.error && reply.data === UNKNOWN_COMMAND),
    );
    this.#needsResync = false;
  }

  async #learnMode(): Promise<void> {
    const sent = this.#plain(C.returnSetting, C.mode);
    const reply = await this.#exchange(sent, (reply) => answers(reply, sent) || refuses(reply, sent));
    // A joystick may have no mode.
    const refusal = reply.command === C.error ? deviceError(this.label, reply.data, sent.command) : undefined;
    if (refusal && refusal.code !== 'unsupported') throw refusal;
    this.#mode = reply.command === C.mode ? reply.data : 0;
    if (this.#mode & MODE.messageIds) this.link.withIds.add(this.address);
    else this.link.withIds.delete(this.address);
  }
}

async function retrying<T>(read: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await read();
    } catch (error) {
      if (attempt === READ_ATTEMPTS || !hasCode(error, 'reply-timeout')) throw error;
    }
  }
}
