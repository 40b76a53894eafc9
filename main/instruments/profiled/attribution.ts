import type { Clock } from '../../clock';

/** How long after its deadline a reply may still turn up. */
const LATEST_REPLY_MS = 3000;
const MOST_LATE_REPLIES = 3;
/** FTDI adapters hand on what they have every 16 ms. */
const ADAPTER_DELAY_MS = 20;
/** A shape that two questions have had is taken to be shared for this long. */
const SHARED_FOR_MS = 600_000;

export interface Question {
  asked: string;
  /** The same for all questions whose replies cannot be told apart. */
  shape: string;
}

/** Replies of one shape that may still be on their way. */
interface Outstanding {
  /** The question that they answer. Undefined when there are several, or when another is waiting its turn. */
  asked: string | undefined;
  untilMs: number;
  /** How many questions went unanswered, and when the first was sent. With none, only a duplicate can come. */
  lateReplies: number;
  sinceMs: number;
}

/**
 * Neither a line of text nor a Modbus RTU reply names what it answers. So while a late or doubled reply is possible,
 * no other question is asked whose reply would look the same. The line reports each outcome, and asks `waitMs` first.
 */
export class Attribution {
  readonly #byShape = new Map<string, Outstanding>();
  readonly #lastAsked = new Map<string, { asked: string; sharedUntilMs: number }>();

  constructor(private readonly clock: Clock) {}

  /** How long the question must wait. A late answer to the same one will do, unless asked before `notBeforeMs`. */
  waitMs({ asked, shape }: Question, notBeforeMs = -Infinity): number {
    const outstanding = this.#outstanding(shape);
    if (!outstanding) return 0;
    const isTooOld = outstanding.lateReplies > 0 && outstanding.sinceMs < notBeforeMs;
    // A copy that passed for the answer would leave the true one, unsuspected, for the next question of this shape.
    const mayGetDuplicate =
      outstanding.lateReplies === 0 && this.clock.nowMs() < (this.#lastAsked.get(shape)?.sharedUntilMs ?? 0);
    if (outstanding.asked === asked && !isTooOld && !mayGetDuplicate) return 0;
    outstanding.asked = undefined;
    return outstanding.untilMs - this.clock.nowMs();
  }

  /** How many late replies could be taken for the answer. */
  lateReplies({ shape }: Question): number {
    return this.#outstanding(shape)?.lateReplies ?? 0;
  }

  /** Whether a late reply is possible whose shape begins so. */
  hasLateReplies(shapePrefix: string): boolean {
    return [...this.#byShape.keys()].some(
      (shape) => shape.startsWith(shapePrefix) && this.#outstanding(shape)?.lateReplies,
    );
  }

  unanswered(question: Question, sentMs: number): void {
    const outstanding = this.#extend(question, LATEST_REPLY_MS);
    if (outstanding.lateReplies === 0) outstanding.sinceMs = sentMs;
    outstanding.lateReplies = Math.min(outstanding.lateReplies + 1, MOST_LATE_REPLIES);
  }

  /** If a late reply passed for the answer, the true one is now late. Otherwise a copy would take `replyMs` on the wire. */
  answered(question: Question, replyMs: number): void {
    this.#extend(question, this.lateReplies(question) > 0 ? LATEST_REPLY_MS : ADAPTER_DELAY_MS + replyMs);
  }

  #extend({ asked, shape }: Question, byMs: number): Outstanding {
    const last = this.#lastAsked.get(shape) ?? { asked, sharedUntilMs: 0 };
    if (last.asked !== asked) last.sharedUntilMs = this.clock.nowMs() + SHARED_FOR_MS;
    this.#lastAsked.set(shape, { ...last, asked });
    const outstanding = this.#outstanding(shape) ?? { asked, untilMs: 0, lateReplies: 0, sinceMs: 0 };
    if (outstanding.asked !== asked) outstanding.asked = undefined;
    outstanding.untilMs = Math.max(outstanding.untilMs, this.clock.nowMs() + byMs);
    this.#byShape.set(shape, outstanding);
    return outstanding;
  }

  #outstanding(shape: string): Outstanding | undefined {
    const outstanding = this.#byShape.get(shape);
    return outstanding && outstanding.untilMs > this.clock.nowMs() ? outstanding : undefined;
  }
}
