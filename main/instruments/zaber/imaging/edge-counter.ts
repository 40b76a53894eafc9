import type { AsciiReply } from '../ascii/reply';
import { firingsLeft, type AsciiTrigger } from '../ascii/trigger';
import type { StreamSession } from './stream-session';

/** Counts edges on the device itself: its last trigger, with no action, whose remaining firings can be read back. */
export class EdgeCounter {
  count = 0;
  #armed = 0;

  constructor(
    private readonly session: StreamSession,
    private readonly trigger: AsciiTrigger,
  ) {}

  async start(condition: string, most: number): Promise<void> {
    const { session, trigger } = this;
    await Promise.all([trigger.clearActions(session.signal), trigger.when(condition, session.signal)]);
    session.onClose(() => trigger.disable());
    // One to spare, so that a count of 0 can only mean that the device has lost it.
    await trigger.enable(most + 1, session.signal);
    this.#armed = most + 1;
  }

  async read(signal?: AbortSignal): Promise<AsciiReply> {
    const { left: all, reply } = await firingsLeft(this.session.target.device.channel, signal);
    const left = all.at(-1) ?? 0;
    if (left > 0) this.count = Math.max(this.count, this.#armed - left);
    return reply;
  }
}
