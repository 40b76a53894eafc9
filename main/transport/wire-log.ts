import type { WireEntry } from '../../shared/wire-entry';
import { systemClock, type Clock } from '../clock';

const CAPACITY = 5000;
const LONGEST_ENTRY_CHARS = 400;

/** A function is called only if someone reads the entry, which keeps decoding off the polling path. */
type Meaning = string | (() => string);
type StoredEntry = Omit<WireEntry, 'meaning'> & { meaning: Meaning };

function printable(raw: string): string {
  return raw.replace(/[^ -~]/g, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** The latest traffic on one line, including the bytes that the parser threw away. */
export class WireLog {
  readonly #ring: StoredEntry[] = [];
  #count = 0;

  constructor(private readonly clock: Clock = systemClock) {}

  add(direction: WireEntry['direction'], raw: string, meaning: Meaning = ''): void {
    this.#ring[this.#count % CAPACITY] = {
      serial: ++this.#count,
      wallMs: this.clock.wallMs(),
      direction,
      raw: raw.slice(0, LONGEST_ENTRY_CHARS),
      meaning,
    };
  }

  entries(afterSerial = 0): WireEntry[] {
    return this.#ring
      .filter((entry) => entry.serial > afterSerial)
      .sort((a, b) => a.serial - b.serial)
      .map(({ raw, meaning, ...rest }) => ({
        ...rest,
        raw: printable(raw),
        meaning: typeof meaning === 'string' ? meaning : meaning(),
      }));
  }

  toText(): string {
    return this.entries()
      .map(
        (entry) =>
          `${new Date(entry.wallMs).toISOString()}\t${entry.direction}\t${entry.raw}\t${entry.meaning}\n`,
      )
      .join('');
  }
}
