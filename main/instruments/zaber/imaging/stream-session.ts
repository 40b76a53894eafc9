import { hasCode } from '../../../../shared/errors';
import { sleep, type Clock } from '../../../clock';
import type { Channel } from '../ascii/channel';
import { faultError, numberIn, numbersIn, referenceLost, takenOver } from '../ascii/errors';
import { isFault, showsHomed } from '../ascii/flags';
import type { AsciiReply } from '../ascii/reply';
import { AsciiStream } from '../ascii/stream';
import { AsciiTrigger, firingsLeft } from '../ascii/trigger';
import type { Streamed } from './rig';

const QUEUE_FULL_WAIT_MS = 5;
/** Each shows that something other than the stream has moved an axis. */
const TAKEOVER_FLAGS = ['NC', 'NI', 'WM'];

/** One device's live stream and its last two triggers, from setting them up to leaving nothing armed. */
export class StreamSession {
  readonly label: string;
  /** Runs while the device's queue is full. */
  whileFull = (): Promise<void> => Promise.resolve();
  readonly #stream: AsciiStream;
  /** The device has further axes, whose flags and motion show in its replies but are no concern of the scan. */
  readonly #sharesDevice: boolean;
  /** Those that speak for the stream's axes alone. */
  readonly #channels: Channel[];
  readonly #undo: (() => Promise<unknown>)[] = [];
  #oldFlags: string[] = [];
  #live = false;

  constructor(
    readonly target: Streamed,
    readonly clock: Clock,
    readonly signal: AbortSignal,
  ) {
    const { device, axes } = target;
    this.#sharesDevice = device.axes.length > axes.length;
    this.#channels = this.#sharesDevice
      ? axes.map(({ number, label }) => device.channel.to(number, label))
      : [device.channel];
    this.label = device.channel.label;
    this.#stream = new AsciiStream(device.channel, 1);
  }

  /** Later steps run first. */
  onClose(step: () => Promise<unknown>): void {
    this.#undo.unshift(step);
  }

  /** Goes live. Resolves with the last two triggers, disabled: a user's own set-up is least likely to hold those. */
  async open(): Promise<[last: AsciiTrigger, lastButOne: AsciiTrigger]> {
    const { device, axes } = this.target;
    const { signal } = this;
    const { left, reply } = await firingsLeft(device.channel, signal);
    const claim = async (number: number): Promise<AsciiTrigger> => {
      const trigger = new AsciiTrigger(device.channel, number);
      if (left[number - 1] !== 0) await trigger.disable(signal);
      return trigger;
    };
    const triggers: [AsciiTrigger, AsciiTrigger] = [await claim(left.length), await claim(left.length - 1)];
    // An old FB makes a stream refuse all motion, and any old fault would be taken for a new one.
    const flags: string[] = [];
    for (const channel of reply.flag ? this.#channels : [])
      flags.push(...(await channel.flags({ clear: true, signal })));
    this.#oldFlags = flags.filter((flag) => !isFault(flag));
    for (const axis of showsHomed(flags) ? [] : axes)
      if (!(await axis.status({ signal })).homed) throw referenceLost(axis.label);
    for (const axis of reply.busy ? axes : []) await axis.waitUntilIdle({ signal });
    this.onClose(() => this.#stream.disable());
    this.#live = true;
    await this.#stream.goLive(
      axes.map(({ number }) => number),
      signal,
    );
    for (const axis of axes) axis.forget();
    return triggers;
  }

  /** In order, offering each action again for as long as the device says AGAIN. */
  async play(actions: readonly string[], stream = this.#stream): Promise<void> {
    for (const action of actions) {
      while (!(await stream.offer(action, this.signal).catch((error: unknown) => this.#explain(error)))) {
        await this.whileFull();
        await sleep(this.clock, QUEUE_FULL_WAIT_MS, this.signal);
      }
    }
  }

  /** Native, in the order of the stream's axes. */
  async locate(): Promise<{ positions: number[]; busy: boolean }> {
    const replies: AsciiReply[] = [];
    for (const channel of this.#channels)
      replies.push(await channel.send('get pos', { signal: this.signal }));
    const busy = this.#check(replies);
    if (this.#sharesDevice)
      return { positions: replies.map((reply) => numberIn(reply, this.label, 'get pos')), busy };
    const { axes } = this.target;
    const all = replies.flatMap((reply) => numbersIn(reply, axes.length, this.label, 'get pos'));
    return { positions: axes.map(({ number }) => all[number - 1] ?? NaN), busy };
  }

  /** Whether the stream is busy, given a reply of the whole device. Throws when it has been cut short. */
  async isBusy(reply: AsciiReply): Promise<boolean> {
    return this.#sharesDevice && (reply.flag || reply.busy)
      ? (await this.locate()).busy
      : this.#check([reply]);
  }

  #check(replies: readonly AsciiReply[]): boolean {
    // A stall of one axis throws the other off its path, so that flag names the cause last.
    const flags = replies
      .flatMap(({ flag }) => flag ?? [])
      .sort((a, b) => Number(a === 'FP') - Number(b === 'FP'));
    if (flags.length === 0) this.#oldFlags = [];
    for (const flag of flags) {
      if (isFault(flag)) throw faultError(this.label, flag);
      if (this.#oldFlags.includes(flag)) continue;
      if (flag === 'WR') throw referenceLost(this.label);
      if (TAKEOVER_FLAGS.includes(flag)) throw takenOver(this.label);
    }
    return replies.some(({ busy }) => busy);
  }

  /** A stream that is no longer live was ended by a stop or a knob, and a second stop would skip the ramp. */
  async halt(): Promise<void> {
    if (!this.#live || !(await this.#stream.isLive().catch(() => true))) return;
    await Promise.all(this.target.axes.map((axis) => axis.stop()));
  }

  /** Tries every step, and resolves with the first failure. */
  async close(): Promise<unknown> {
    let failure: unknown;
    for (const step of this.#undo.splice(0)) await step().catch((error: unknown) => (failure ??= error));
    return failure;
  }

  /** A stream that a stall, a knob or a power cut has ended refuses or misses its next action. */
  async #explain(error: unknown): Promise<never> {
    if (!hasCode(error, 'command-rejected', 'reply-timeout')) throw error;
    await this.locate();
    if (this.#live && !(await this.#stream.isLive())) throw takenOver(this.label);
    throw error;
  }
}

/** Runs `work`, then leaves nothing armed. After a failure the stages are halted first. */
export async function disarmAfter(
  sessions: readonly StreamSession[],
  work: () => Promise<void>,
): Promise<void> {
  const closeAll = async (): Promise<unknown> =>
    (await Promise.all(sessions.map((session) => session.close()))).find(Boolean);
  try {
    await work();
  } catch (error) {
    await Promise.allSettled(sessions.map((session) => session.halt()));
    await closeAll();
    throw error;
  }
  const failure = await closeAll();
  if (failure) throw failure;
}
