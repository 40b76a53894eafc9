import { afterIo, type Cancel, type Clock } from '../../../clock';
import { FRAME_BYTES } from './command';

/** The manual says 10 ms, but a USB adapter can hold back part of a frame for 16. */
const SILENCE_MS = 40;
const MOST_HELD_BYTES = 256 * FRAME_BYTES;

export interface FrameSink {
  /** Whether the last byte is what a whole frame from that device normally ends with. */
  endsWell(frame: Uint8Array): boolean;
  frame(bytes: Uint8Array): void;
  dropped(bytes: Uint8Array): void;
}

/**
 * Cuts bytes into frames, which have no marker and no checksum. After a lost byte, the next frame's device
 * number would complete this one and give a wrong value. So bytes are held until they are a whole number of
 * frames that end well, or until a silence shows whether any are missing.
 */
export class FrameReader {
  #held: Uint8Array = new Uint8Array();
  /** So much came without a pause that where frames begin is no longer known. */
  #outOfStep = false;
  #cancelTimer: Cancel | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly sink: FrameSink,
    /** How long the rest of a frame may take. */
    private readonly splitMs = SILENCE_MS,
  ) {}

  push(bytes: Uint8Array): void {
    this.close();
    this.#held = Buffer.concat([this.#held, bytes]);
    if (this.#isWhole() && this.sink.endsWell(this.#held.subarray(-FRAME_BYTES))) return this.#flush();
    if (this.#held.length > MOST_HELD_BYTES) {
      this.#outOfStep = true;
      this.#flush();
    }
    const splitMs = this.#outOfStep || this.#isWhole() ? 0 : this.splitMs;
    this.#cancelTimer = afterIo(this.clock, Math.max(SILENCE_MS, splitMs), () => {
      this.#flush();
      this.#outOfStep = false;
    });
  }

  close(): void {
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
  }

  #isWhole(): boolean {
    return !this.#outOfStep && this.#held.length % FRAME_BYTES === 0;
  }

  #flush(): void {
    const held = this.#held;
    const whole = this.#isWhole();
    this.#held = new Uint8Array();
    if (!whole && held.length > 0) return this.sink.dropped(held);
    for (let at = 0; at < held.length; at += FRAME_BYTES)
      this.sink.frame(held.subarray(at, at + FRAME_BYTES));
  }
}
