import type { Cancel } from '../../clock';
import {
  everyDistance,
  everyInterval,
  readCondition,
  type Condition,
  type ConditionContext,
  type Watch,
} from './trigger-conditions';
import type { Timeline } from './timeline';
import { numbered, Refusal, refuse, whole, decimal } from './words';

export const TRIGGER_COUNT = 6;
/** Zaber publishes no figure. This makes 10 kHz the top rate of firings. */
export const TRIGGER_CHECK_MS = 0.1;

interface TriggerDevice extends ConditionContext {
  firmware: number;
  /** Runs a command as if the host had sent it. */
  execute(axis: number, words: string[]): unknown;
}

/** One trigger: a condition, its two actions, and the timer for the next look at it. */
class Trigger {
  condition: { text: string; start: Condition } | undefined;
  readonly actions = new Map<string, { text: string; run: () => void }>();
  /** Firings left: 0 when disabled. */
  left = 0;
  #watch: Watch | undefined;
  #cancel: Cancel | undefined;

  constructor(private readonly time: Timeline) {}

  enable(count: number): void {
    this.left = count;
    this.#watch = count > 0 ? this.condition?.start() : undefined;
    this.checkAt(this.time.nowMs);
  }

  /** An edge on an input or output is latched, however short. */
  checkNow(): void {
    if (this.condition?.text.startsWith('io') && this.left > 0) this.#check();
  }

  /** Positions and times are looked at only on the device's ticks. */
  checkAt(atMs: number): void {
    this.#cancel?.();
    if (!this.#watch || atMs === Infinity) return;
    const tickMs = (Math.floor(atMs / TRIGGER_CHECK_MS + 1e-4) + 1) * TRIGGER_CHECK_MS;
    this.#cancel = this.time.at(tickMs, () => this.#check());
  }

  #check(): void {
    const fires = this.#watch?.fires();
    const nextMs = this.#watch?.nextMs() ?? Infinity;
    // A mark that falls exactly on a tick is seen on that tick.
    this.checkAt(Math.max(this.time.nowMs, nextMs - TRIGGER_CHECK_MS / 1000));
    if (!fires) return;
    if (--this.left === 0) this.enable(0);
    for (const slot of ['a', 'b']) this.actions.get(slot)?.run();
  }
}

/** A device's triggers. The device hands it each `trigger` command, and it fires them on the device's own time. */
export class SimulatedTriggers {
  #numbered: Trigger[] = [];
  /** Firmware 6 has these apart from the numbered ones. Each toggles the output of its own number. */
  #legacy = new Map<string, Trigger[]>();

  constructor(private readonly device: TriggerDevice) {
    this.restore();
    const recheck = (): void => {
      for (const trigger of this.#all) if (trigger.left > 0) trigger.checkAt(device.time.nowMs);
    };
    device.io.changed.on(() => this.#numbered.forEach((trigger) => trigger.checkNow()));
    for (const axis of device.axes) axis.replanned.on(recheck);
  }

  get enabledCount(): number {
    return this.#all.filter(({ left }) => left > 0).length;
  }

  get #all(): Trigger[] {
    return this.#numbered.concat(...this.#legacy.values());
  }

  restore(): void {
    for (const trigger of this.#all) trigger.enable(0);
    const several = (count: number): Trigger[] =>
      Array.from({ length: count }, () => new Trigger(this.device.time));
    this.#numbered = several(TRIGGER_COUNT);
    this.#legacy = new Map(
      this.device.firmware < 700
        ? [
            ['dist', several(2)],
            ['time', several(2)],
          ]
        : [],
    );
  }

  /** Returns the reply's data, or its info lines. */
  command([first = '', ...rest]: string[]): string | string[] | undefined {
    if (first === 'info') return `${TRIGGER_COUNT} 2 2 2`;
    if (first === 'show')
      return this.#numbered.map(({ left }) => (left === Infinity ? 'e' : left || 'd')).join(' ');
    const legacy = this.#legacy.get(first);
    if (!legacy && !/^\d+$/.test(first)) refuse('BADCOMMAND');
    const number = legacy ? rest.shift() : first;
    const trigger = numbered(legacy ?? this.#numbered, number);
    const [verb, ...words] = rest;
    if (verb === 'enable') trigger.enable(words.length > 0 ? whole(words[0], 1) : Infinity);
    else if (verb === 'disable') trigger.enable(0);
    else if (legacy) this.#defineLegacy(trigger, first, Number(number), rest);
    else if (verb === 'action') this.#defineAction(trigger, words);
    else if (verb === 'when') {
      trigger.condition = {
        text: words.join(' '),
        start: readCondition(words, this.device.firmware, this.device),
      };
      trigger.enable(trigger.left);
    } else if (verb === 'print') {
      const actions = ['a', 'b'].map((slot) => `action ${slot} ${trigger.actions.get(slot)?.text ?? 'none'}`);
      return [`when ${trigger.condition?.text ?? 'none'}`, ...actions];
    } else refuse('BADCOMMAND');
    return undefined;
  }

  #defineLegacy(trigger: Trigger, kind: string, output: number, words: string[]): void {
    const { axes, io, time } = this.device;
    const start =
      kind === 'dist'
        ? everyDistance(numbered(axes, words[0]), whole(words[1], 1), time)
        : everyInterval(decimal(words[0], 1), time);
    trigger.condition = { text: words.join(' '), start };
    trigger.actions.set('a', { text: '', run: () => io.toggle(output) });
  }

  #defineAction(trigger: Trigger, [slot = '', ...words]: string[]): void {
    if (slot === 'none') return trigger.actions.clear();
    if (slot !== 'a' && slot !== 'b') refuse('BADDATA');
    if (words[0] === 'none') trigger.actions.delete(slot);
    else trigger.actions.set(slot, { text: words.join(' '), run: this.#acceptAction([...words]) });
  }

  #acceptAction(words: string[]): () => void {
    const { io, firmware } = this.device;
    if (words[0] === 'io' && firmware >= 700) return io.acceptChange(words.slice(1));
    if (words[0] === 'io') {
      const [, port = '', channel = '', value = ''] = words;
      const change = io.acceptChange(['set', port, channel, value === 'toggle' ? '0' : value]);
      return value === 'toggle' ? () => io.toggle(Number(channel)) : change;
    }
    const axis = /^\d$/.test(words[0] ?? '') ? Number(words.shift()) : 0;
    const allowed = ['home', 'move', 'stop', 'stream', ...(firmware >= 700 ? ['trigger'] : [])];
    if (!allowed.includes(words[0] ?? '')) refuse('BADCOMMAND');
    return () => {
      try {
        this.device.execute(axis, words);
      } catch (error) {
        // There is nobody to tell of a refusal.
        if (!(error instanceof Refusal)) throw error;
      }
    };
  }
}
