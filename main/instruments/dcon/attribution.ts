import type { Clock } from '../../clock';
import type { Answer } from './request';

/** How long after its deadline a reply may still turn up. */
const LATEST_REPLY_MS = 3000;
/** A stray can hide that the next reply is late too, and that one has just as long. */
const DOUBT_MS = 2 * LATEST_REPLY_MS;

type Fits = (frame: string) => boolean;

interface Heard {
  answer: Answer<unknown>;
  command: string;
  fits: Fits;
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
  #owed: { fits: Fits; untilMs: number }[] = [];
  #last: Heard | undefined;
  readonly #lastByCommand = new Map<string, string>();

  constructor(private readonly clock: Clock) {}

  /** A command went unanswered: for a while, any frame that `fits` it may be its reply. */
  unanswered(fits: Fits): void {
    this.#forgetOld();
    this.#owed.push({ fits, untilMs: this.clock.nowMs() + DOUBT_MS });
  }

  /** Whether the answer to `command` is bound to be doubtful, so that the line is better cleared first. */
  expectsDoubt(command: string, fits: Fits): boolean {
    const last = this.#recent(this.clock.nowMs());
    if (!last || last.command === command) return false;
    return last.unsure ? fits(last.answer.frame) : this.#lastByCommand.get(command) === last.answer.frame;
  }

  /** Records the frame taken as the answer to a read, and says whether it may be a stray. */
  judge(heard: Pick<Heard, 'answer' | 'command' | 'fits'>, sentAtMs: number, echoWindowMs: number): boolean {
    const { answer, command, fits } = heard;
    const { frame } = answer;
    const last = this.#recent(sentAtMs);
    this.#forgetOld();
    const copy = last?.answer.frame === frame;
    const again = last?.command === command;
    const doubtful = (copy && !again) || this.#owed.some((owed) => owed.fits(frame));
    // A copy of the previous answer to the same command is still that module's value, but leaves us one reply behind.
    const unsure = doubtful || copy || (again && last.unsure);
    this.#last = { answer, command, fits, unsure, echoesUntilMs: this.clock.nowMs() + echoWindowMs };
    this.#lastByCommand.set(command, frame);
    return doubtful;
  }

  /** A frame that answered nothing. */
  dropped(frame: string): void {
    const last = this.#last;
    if (last?.unsure && frame !== last.answer.frame && last.fits(frame)) last.answer.contested = true;
  }

  #recent(atMs: number): Heard | undefined {
    return this.#last && atMs <= this.#last.echoesUntilMs ? this.#last : undefined;
  }

  #forgetOld(): void {
    if (this.#owed.length > 0) this.#owed = this.#owed.filter(({ untilMs }) => untilMs > this.clock.nowMs());
  }
}
