import type { Channel } from './channel';
import { badReply } from './errors';
import type { AsciiReply } from './reply';

/** Positions and distances are native. */
export const triggerCondition = {
  everyDistance: (axis: number, distance: number): string => `${axis} dist ${distance}`,
  position: (axis: number, operator: '<' | '>', position: number): string =>
    `${axis} pos ${operator} ${position}`,
  level: (port: 'di' | 'do', channel: number, on: boolean): string =>
    `io ${port} ${channel} == ${Number(on)}`,
};

/** As firmware 7 spells them. */
export const triggerAction = {
  toggleOutput: (channel: number): string => `io set do ${channel} t`,
  enableTrigger: (number: number, count: number): string => `trigger ${number} enable ${count}`,
};

/** For each numbered trigger: 0 once it is disabled. It keeps its place among writes, and its reply has the status. */
export async function firingsLeft(
  channel: Channel,
  signal?: AbortSignal,
): Promise<{ left: number[]; reply: AsciiReply }> {
  const reply = await channel.send('trigger show', { signal, priority: 'write' });
  const left = reply.data
    .split(' ')
    .map((word) => (word === 'd' ? 0 : word === 'e' ? Infinity : Number(word)));
  if (left.some(Number.isNaN)) throw badReply(channel.label, 'trigger show', reply.data);
  return { left, reply };
}

/** A condition and up to two actions, which the device runs by itself. */
export class AsciiTrigger {
  /** Firmware 6 keeps its distance triggers apart, as `dist 1`; each toggles the output of its own number. */
  constructor(
    private readonly channel: Channel,
    readonly name: number | `dist ${number}`,
  ) {}

  when(condition: string, signal?: AbortSignal): Promise<void> {
    return this.#write(`when ${condition}`, signal);
  }

  /** For `dist` triggers, in place of a condition and actions. */
  toggleEvery(axis: number, distance: number, signal?: AbortSignal): Promise<void> {
    return this.#write(`${axis} ${distance}`, signal);
  }

  /** Undefined empties the slot, where another program may have left an action. */
  setAction(slot: 'a' | 'b', action: string | undefined, signal?: AbortSignal): Promise<void> {
    return this.#write(`action ${slot} ${action ?? 'none'}`, signal);
  }

  async clearActions(signal?: AbortSignal): Promise<void> {
    await Promise.all([this.setAction('a', undefined, signal), this.setAction('b', undefined, signal)]);
  }

  /** It fires at once if its condition already holds, and disables itself after `count` firings. */
  async enable(count: number, signal?: AbortSignal): Promise<void> {
    await this.channel.send(`trigger ${this.name} enable ${count}`, { signal });
  }

  disable(signal?: AbortSignal): Promise<void> {
    return this.#write('disable', signal);
  }

  #write(words: string, signal?: AbortSignal): Promise<void> {
    return this.channel.write(`trigger ${this.name} ${words}`, signal);
  }
}
