import type { Clock } from '../clock';
import type { Answer, Request } from './request';

/** How long after its deadline a reply may still turn up. */
const LATE_WINDOW_MS = 3000;

interface Heard {
  frame: string;
  command: string;
  /** Until then a second copy of it, or the true reply behind it, may be on its way. */
  echoesUntilMs: number;
  /** It may itself have been a stray. */
  unsure: boolean;
}

/**
 * Readings and relay states come without an address, so a late or doubled reply looks like the answer to the next
 * command. This keeps track of which strays are possible, so that only a doubtful reply costs extra exchanges.
 */
export class Attribution {
  #owed: { fits: (frame: string) => boolean; untilMs: number }[] = [];
  #last: Heard | undefined;
  readonly #lastByCommand = new Map<string, string>();

  constructor(private readonly clock: Clock) {}

  /** A command went unanswered: for a while, any frame that `fits` it may be its reply. */
  unanswered(fits: (frame: string) => boolean): void {
    this.#forgetOld();
    this.#owed.push({ fits, untilMs: this.clock.nowMs() + LATE_WINDOW_MS });
  }

  /** Whether the answer to `command` is bound to be doubtful, so that the line is better cleared first. */
  expectsDoubt(command: string, fits: (frame: string) => boolean): boolean {
    const last = this.#recent(this.clock.nowMs());
    if (!last || last.command === command) return false;
    return last.unsure ? fits(last.frame) : this.#lastByCommand.get(command) === last.frame;
  }

  /** Records the frame taken as the answer to a read, and says whether it may be a stray. */
  judge(command: string, frame: string, sentAtMs: number, echoWindowMs: number): boolean {
    const last = this.#recent(sentAtMs);
    this.#forgetOld();
    const copy = last?.frame === frame;
    const again = last?.command === command;
    const doubtful = (copy && !again) || this.#owed.some(({ fits }) => fits(frame));
    // A copy of the previous answer to the same command is still that module's value, but leaves us one reply behind.
    const unsure = doubtful || copy || (again && last.unsure);
    this.#last = { frame, command, unsure, echoesUntilMs: this.clock.nowMs() + echoWindowMs };
    this.#lastByCommand.set(command, frame);
    return doubtful;
  }

  #recent(atMs: number): Heard | undefined {
    return this.#last && atMs <= this.#last.echoesUntilMs ? this.#last : undefined;
  }

  #forgetOld(): void {
    if (this.#owed.length > 0) this.#owed = this.#owed.filter(({ untilMs }) => untilMs > this.clock.nowMs());
  }
}

/**
 * Picks from doubtful answers to one command, or returns undefined to ask for another. Two in a row that agree settle
 * it. A live signal may never agree with itself, so of three the closest two are taken to be true.
 */
export function vote<T>(answers: Answer<T>[], request: Request<T>): Answer<T> | undefined {
  const [first, second, third] = answers;
  if (!first || !second) return undefined;
  if (!third) return first.frame === second.frame ? second : undefined;
  const apart = (a: Answer<T>, b: Answer<T>): number => {
    if (a.frame === b.frame) return 0;
    return a.value !== undefined && b.value !== undefined
      ? (request.distance?.(a.value, b.value) ?? 1)
      : Infinity;
  };
  return apart(first, second) < Math.min(apart(first, third), apart(second, third)) ? second : third;
}
