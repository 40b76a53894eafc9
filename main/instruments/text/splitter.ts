/** One line from the instrument, without its end. */
export interface HeardLine {
  text: string;
  /** When its first byte came. */
  startMs: number;
  /** It has bytes that no instrument sends as text, as at a wrong baud rate or parity, or it is two lines joined. */
  isGarbled: boolean;
}

const LONGEST_LINE_BYTES = 2000;
/** No instrument or adapter pauses this long inside a number. One that was restarted does, and then begins a new line. */
const LONGEST_PAUSE_MS = 500;
/** Flow control, and the marks that some instruments put round a line. */
const SKIPPED = new Set([0x02, 0x03, 0x11, 0x13]);
const READABLE = /^[\t -~°µμΩ\u2126²³·‰−]*$/;

function toLine(bytes: number[], startMs: number, isJoined: boolean): HeardLine {
  const buffer = Buffer.from(bytes);
  const utf8 = buffer.toString('utf8');
  const isUtf8 = !utf8.includes('\ufffd');
  const text = isUtf8 ? utf8 : buffer.toString('latin1');
  // A digit with its parity bit set is ° or µ in Latin-1, so those pass only at the start of a unit.
  const isReadable = isUtf8
    ? !/[^\t\P{Cc}]/u.test(text)
    : READABLE.test(text) && !/[^ -~](?![A-Za-z])/.test(text);
  return { text, startMs, isGarbled: !isReadable || isJoined || bytes.length >= LONGEST_LINE_BYTES };
}

/** Cuts bytes into lines at CR, LF or both, in either order. */
export class LineSplitter {
  #bytes: number[] = [];
  #startMs = 0;
  #lastByteMs = 0;
  #isJoined = false;

  constructor(private readonly onLine: (line: HeardLine) => void) {}

  /** The line that has begun and not ended. */
  get partial(): HeardLine | undefined {
    return this.#bytes.length > 0 ? toLine(this.#bytes, this.#startMs, this.#isJoined) : undefined;
  }

  push(bytes: Uint8Array, atMs: number): void {
    for (const byte of bytes) {
      if (byte === 0x0d || byte === 0x0a) this.end();
      else if (!SKIPPED.has(byte) && this.#bytes.length < LONGEST_LINE_BYTES) {
        if (this.#bytes.length === 0) this.#startMs = atMs;
        if (atMs - this.#lastByteMs > LONGEST_PAUSE_MS) this.#isJoined ||= this.#continuesNumber(byte);
        this.#lastByteMs = atMs;
        this.#bytes.push(byte);
      }
    }
  }

  end(): void {
    const line = this.partial;
    this.discard();
    if (line?.text.trim()) this.onLine(line);
  }

  discard(): void {
    this.#bytes = [];
    this.#isJoined = false;
  }

  /** Whether the byte follows a part of a number with nothing to part them. */
  #continuesNumber(byte: number): boolean {
    return /^[\d.+-][^\s,;]$/.test(String.fromCharCode(this.#bytes.at(-1) ?? 0, byte));
  }
}
