import type { Cancel } from '../../clock';
import { Emitter } from '../../emitter';
import type { AsciiDeviceSpec } from './models';
import type { Timeline } from './timeline';
import { comparison, decimal, refuse, whole } from './words';

const PORTS = ['ao', 'ai', 'do', 'di'] as const;
export type Port = (typeof PORTS)[number];

function portNamed(word: string | undefined): Port {
  return PORTS.find((port) => port === word) ?? refuse('BADCOMMAND');
}

/** A device's inputs and outputs. Channels count from 1. */
export class SimulatedIo {
  readonly changed = new Emitter<{ port: Port; channel: number; value: number }>();
  readonly #values: Record<Port, number[]>;
  readonly #scheduled = new Map<string, Cancel>();

  constructor(
    counts: AsciiDeviceSpec['io'],
    private readonly firmware: number,
    private readonly time: Timeline,
  ) {
    const zeros = (port: Port): number[] => new Array<number>(counts?.[port] ?? 0).fill(0);
    this.#values = { ao: zeros('ao'), ai: zeros('ai'), do: zeros('do'), di: zeros('di') };
  }

  read(port: Port, channel: number): number {
    return this.#values[port][channel - 1] ?? 0;
  }

  /** Drives an input from outside. */
  drive(port: 'di' | 'ai', channel: number, value: number): void {
    this.time.advance();
    this.#write(port, channel, value);
  }

  reset(): void {
    for (const cancel of this.#scheduled.values()) cancel();
    for (const port of ['do', 'ao'] as const)
      this.#values[port].forEach((_, index) => this.#write(port, index + 1, 0));
  }

  command([verb, ...words]: string[]): string | undefined {
    if (verb === 'info') return PORTS.map((port) => this.#values[port].length).join(' ');
    if (verb !== 'get') return void this.acceptChange([verb ?? '', ...words])();
    const port = portNamed(words[0]);
    if (words[1] !== undefined) return String(this.read(port, this.#channel(port, words[1])));
    return this.#values[port].join(' ') || refuse('BADCOMMAND');
  }

  /** For `<port> <channel> <operator> <value>`. */
  acceptCondition([portWord, channelWord, operator, limit]: string[]): () => boolean {
    const port = portNamed(portWord);
    const channel = this.#channel(port, channelWord);
    const holds = comparison(operator, decimal(limit));
    return () => holds(this.read(port, channel));
  }

  /** Checks `set ...` or `cancel ...` now, for a stream or trigger to run later. */
  acceptChange([verb, ...words]: string[]): () => void {
    if (verb === 'cancel' && words.shift() === 'schedule' && this.firmware >= 737) {
      const key = `${words[0]} ${this.#channel(portNamed(words[0]), words[1])}`;
      return () => this.#scheduled.get(key)?.();
    }
    const [port, channelWord, ...values] = words;
    if (verb !== 'set' || (port !== 'do' && port !== 'ao')) return refuse('BADCOMMAND');
    if (channelWord === 'port') {
      if (values.length !== this.#values[port].length) refuse('BADDATA');
      const changes = values.map((word, index) => this.#acceptValue(port, index + 1, word));
      return () => changes.forEach((change) => change());
    }
    const channel = this.#channel(port, channelWord);
    const [first, schedule, delay, second] = values;
    const now = this.#acceptValue(port, channel, first);
    if (schedule === undefined) return now;
    if (schedule !== 'schedule' || this.firmware < (port === 'do' ? 737 : 738)) refuse('BADDATA');
    const delayMs = decimal(delay, 0.1);
    const later = this.#acceptValue(port, channel, second);
    return () => {
      now();
      this.#scheduled.set(`${port} ${channel}`, this.time.at(this.time.nowMs + delayMs, later));
    };
  }

  toggle(channel: number): void {
    this.#write('do', channel, 1 - this.read('do', channel));
  }

  #acceptValue(port: 'do' | 'ao', channel: number, word: string | undefined): () => void {
    if (port === 'do' && this.firmware >= 700) {
      if (word === 't') return () => this.toggle(channel);
      if (word === 'k') return () => undefined;
    }
    const value = port === 'do' ? whole(word, 0, 1) : decimal(word, 0, 10);
    return () => {
      this.#scheduled.get(`${port} ${channel}`)?.();
      this.#write(port, channel, value);
    };
  }

  #channel(port: Port, word: string | undefined): number {
    const count = this.#values[port].length;
    return count > 0 ? whole(word, 1, count) : refuse('BADCOMMAND');
  }

  #write(port: Port, channel: number, value: number): void {
    if (channel > this.#values[port].length || this.read(port, channel) === value) return;
    this.#values[port][channel - 1] = value;
    this.changed.emit({ port, channel, value });
  }
}
