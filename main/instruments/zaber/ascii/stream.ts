import { setMaxListeners } from 'node:events';
import { throwIfAborted } from '../../../../shared/errors';
import { onAbort } from '../../../clock';
import type { Channel } from './channel';
import { checkAccepted } from './errors';

/** Stream actions, in native units. A wait takes whole milliseconds only. */
export const streamAction = {
  lineTo: (positions: readonly number[]): string => `line abs ${positions.join(' ')}`,
  lineBy: (distances: readonly number[]): string => `line rel ${distances.join(' ')}`,
  speed: (native: number): string => `set maxspeed ${native}`,
  acceleration: (native: number): string => `set tanaccel ${native}`,
  wait: (wholeMs: number): string => `wait ${wholeMs}`,
  waitForInput: (channel: number, on: boolean): string => `wait io di ${channel} == ${Number(on)}`,
  call: (buffer: number): string => `call ${buffer}`,
};

/** A queue of actions on one device, which either runs them (live) or records them in a buffer. */
export class AsciiStream {
  constructor(
    private readonly channel: Channel,
    private readonly number: number,
  ) {}

  /** The order of the axes is that of each line's values. */
  async goLive(axes: readonly number[], signal?: AbortSignal): Promise<void> {
    const text = `stream ${this.number} setup live ${axes.join(' ')}`;
    if ((await this.channel.send(text, { signal, allowRejection: true })).accepted) return;
    // Another program may have left it set up.
    await this.disable(signal);
    await this.channel.send(text, { signal });
  }

  /** What is queued still runs: only a stop ends that. */
  disable(signal?: AbortSignal): Promise<void> {
    return this.channel.write(`stream ${this.number} setup disable`, signal);
  }

  /** Any other move, and a stop, leaves a stream disabled. */
  async isLive(): Promise<boolean> {
    return (await this.channel.send(`stream ${this.number} info`, { priority: 'stop' })).data.startsWith(
      'live',
    );
  }

  /** False when the queue is full: offer the same action again before any other. Never repeated unasked. */
  async offer(action: string, signal?: AbortSignal): Promise<boolean> {
    const text = `stream ${this.number} ${action}`;
    const reply = await this.channel.send(text, { signal, allowRejection: true });
    if (!reply.accepted && reply.data === 'AGAIN') return false;
    return checkAccepted(reply, this.channel.label, text).accepted;
  }

  /** Only while storing. False if any was refused or lost: the buffer is then unfit to be called. */
  async storeAll(actions: readonly string[], signal?: AbortSignal): Promise<boolean> {
    const failed = new AbortController();
    const stopListening = onAbort(signal, (error) => failed.abort(error));
    setMaxListeners(Infinity, failed.signal);
    const options = { signal: failed.signal, inBatch: true };
    await Promise.all(
      actions.map((action) =>
        this.channel.send(`stream ${this.number} ${action}`, options).catch(() => failed.abort()),
      ),
    );
    stopListening();
    throwIfAborted(signal);
    return !failed.signal.aborted;
  }

  /** The stream must be disabled. Whatever the buffer held is lost. */
  async beginStoring(buffer: number, axisCount: number, signal?: AbortSignal): Promise<void> {
    await this.erase(buffer, signal);
    await this.channel.send(`stream ${this.number} setup store ${buffer} ${axisCount}`, { signal });
  }

  erase(buffer: number, signal?: AbortSignal): Promise<void> {
    return this.channel.write(`stream buffer ${buffer} erase`, signal);
  }
}
