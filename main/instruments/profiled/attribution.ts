import type { Clock } from '../../clock';

/** How long after its deadline a reply may still turn up. */
const LATEST_REPLY_MS = 3000;
const MOST_STRAYS = 3;
/** FTDI adapters hand on what they have every 16 ms. */
const ADAPTER_DELAY_MS = 20;
/** A look that two questions have had is taken to be shared for this long. */
const SHARED_FOR_MS = 600_000;

export interface Question {
  asked: string;
  /** The same for all questions whose replies cannot be told apart. */
  look: string;
}

/** Replies of one look that may still be on their way. */
interface Doubt {
  /** The question that they answer. Undefined when there are several, or when another is waiting its turn. */
  asked: string | undefined;
  untilMs: number;
  /** How many questions went unanswered, and when the first was sent. With none, only a second copy is feared. */
  strays: number;
  sinceMs: number;
}

/**
 * Neither a line of text nor a Modbus RTU reply names what it answers. So while a late or doubled reply is possible,
 * no other question is asked whose reply would look the same.
 */
export class Attribution {
  readonly #doubts = new Map<string, Doubt>();
  readonly #lastAsked = new Map<string, { asked: string; sharedUntilMs: number }>();

  constructor(private readonly clock: Clock) {}

  /** How long the question must wait. A late answer to the same one will do, unless asked before `notBeforeMs`. */
  waitMs({ asked, look }: Question, notBeforeMs = -Infinity): number {
    const doubt = this.#doubt(look);
    if (!doubt) return 0;
    const isTooOld = doubt.strays > 0 && doubt.sinceMs < notBeforeMs;
    // A copy that passed for the answer would leave the true one, unsuspected, for the next question of this look.
    const fearsCopy =
      doubt.strays === 0 && this.clock.nowMs() < (this.#lastAsked.get(look)?.sharedUntilMs ?? 0);
    if (doubt.asked === asked && !isTooOld && !fearsCopy) return 0;
    doubt.asked = undefined;
    return doubt.untilMs - this.clock.nowMs();
  }

  /** How many late replies could be taken for the answer. */
  strays({ look }: Question): number {
    return this.#doubt(look)?.strays ?? 0;
  }

  /** Whether a late reply is possible whose look begins so. */
  hasStrays(lookStart: string): boolean {
    return [...this.#doubts.keys()].some((look) => look.startsWith(lookStart) && this.#doubt(look)?.strays);
  }

  unanswered(question: Question, sentMs: number): void {
    const doubt = this.#extend(question, LATEST_REPLY_MS);
    if (doubt.strays === 0) doubt.sinceMs = sentMs;
    doubt.strays = Math.min(doubt.strays + 1, MOST_STRAYS);
  }

  /** If a stray passed for the answer, the true one is now late. Otherwise a copy would take `replyMs` on the wire. */
  answered(question: Question, replyMs: number): void {
    this.#extend(question, this.strays(question) > 0 ? LATEST_REPLY_MS : ADAPTER_DELAY_MS + replyMs);
  }

  #extend({ asked, look }: Question, byMs: number): Doubt {
    const last = this.#lastAsked.get(look) ?? { asked, sharedUntilMs: 0 };
    if (last.asked !== asked) last.sharedUntilMs = this.clock.nowMs() + SHARED_FOR_MS;
    this.#lastAsked.set(look, { ...last, asked });
    const doubt = this.#doubt(look) ?? { asked, untilMs: 0, strays: 0, sinceMs: 0 };
    if (doubt.asked !== asked) doubt.asked = undefined;
    doubt.untilMs = Math.max(doubt.untilMs, this.clock.nowMs() + byMs);
    this.#doubts.set(look, doubt);
    return doubt;
  }

  #doubt(look: string): Doubt | undefined {
    const doubt = this.#doubts.get(look);
    return doubt && doubt.untilMs > this.clock.nowMs() ? doubt : undefined;
  }
}
