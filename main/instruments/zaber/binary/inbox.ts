import { throwIfAborted } from '../../../../shared/errors';
import { afterIo, onAbort, type Cancel, type Clock } from '../../../clock';
import type { BinaryReply } from './reply';

/** Twice the longest chain, so a device that babbles cannot fill memory. */
export const INBOX_CAPACITY = 512;

/** Collects the frames that one exchange or one move cares about. */
export class Inbox {
  readonly replies: BinaryReply[] = [];
  #wake: (() => void) | undefined;
  #failure: Error | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly wants: (reply: BinaryReply) => boolean,
    readonly close: Cancel,
  ) {}

  offer(reply: BinaryReply): void {
    if (!this.wants(reply)) return;
    if (this.replies.length < INBOX_CAPACITY) this.replies.push(reply);
    this.#wake?.();
  }

  fail(error: Error): void {
    this.#failure = error;
    this.#wake?.();
  }

  /** Waits until it holds `count` frames, and says whether it does. Rejects when the line closes. */
  async fills(count: number, timeoutMs: number, signal?: AbortSignal): Promise<boolean> {
    const isOver = (): boolean => this.replies.length >= count || !!this.#failure || !!signal?.aborted;
    if (!isOver()) {
      await new Promise<void>((resolve) => {
        const end = (): void => {
          this.#wake = undefined;
          cancelTimer();
          stopListening();
          resolve();
        };
        const cancelTimer = afterIo(this.clock, timeoutMs, end);
        const stopListening = onAbort(signal, end);
        this.#wake = () => isOver() && end();
      });
    }
    if (this.#failure) throw this.#failure;
    throwIfAborted(signal);
    return this.replies.length >= count;
  }
}
