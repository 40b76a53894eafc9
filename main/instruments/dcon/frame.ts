export function hex(value: number, digits = 2): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

export const fromHex = (digits: string): number => parseInt(digits, 16);

export function withChecksum(text: string): string {
  let sum = 0;
  for (let index = 0; index < text.length; index++) sum += text.charCodeAt(index);
  return text + hex(sum & 0xff);
}

/** Undefined when the sum is wrong. */
export function withoutChecksum(frame: string): string | undefined {
  const text = frame.slice(0, -2);
  return withChecksum(text) === text + frame.slice(-2).toUpperCase() ? text : undefined;
}

/** Bit 0 first. */
export function toBits(word: number, count: number): boolean[] {
  return Array.from({ length: count }, (_, bit) => ((word >> bit) & 1) === 1);
}

export function fromBits(bits: readonly boolean[]): number {
  return bits.reduce((word, on, bit) => (on ? word | (1 << bit) : word), 0);
}

/** Nearly twice the longest reply, which has twenty channels. */
const LONGEST_FRAME_CHARS = 256;

/** Cuts the incoming bytes at each carriage return, and holds no more than one frame's worth. */
export class FrameReader {
  #partial = '';

  constructor(
    private readonly onFrame: (frame: string) => void,
    private readonly onDropped: (text: string, why: string) => void,
  ) {}

  push(bytes: Uint8Array): void {
    const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
    const frames = (this.#partial + text).split('\r');
    this.#partial = this.#tail(frames.pop() ?? '');
    for (const frame of frames) if (frame) this.onFrame(this.#tail(frame));
  }

  get partial(): string {
    return this.#partial;
  }

  /** What began to arrive before a command is sent cannot be the reply to it. */
  discardPartial(): void {
    if (this.#partial) this.onDropped(this.#partial, 'unfinished');
    this.#partial = '';
  }

  #tail(text: string): string {
    if (text.length <= LONGEST_FRAME_CHARS) return text;
    this.onDropped(text.slice(0, -LONGEST_FRAME_CHARS), 'too long for a reply');
    return text.slice(-LONGEST_FRAME_CHARS);
  }
}
