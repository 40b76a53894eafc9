import type { TextInput, TextProfile } from '../../../shared/profiles/text';
import { numbersIn, pickNumber, type TextNumber } from '../../../shared/text/numbers';
import { markIn } from '../../../shared/text/reply';
import { withDeadline } from '../../clock';
import type { TextLine } from './line';
import type { HeardLine } from './splitter';
import { UsualLines } from './usual-lines';
import { noValidReply } from './wording';

/** Many boards restart for two seconds when their port is opened. */
const USUAL_TIMEOUT_MS = 5000;
/** A line that begins this soon after the port was opened may have lost its start. */
const CUT_WITHIN_MS = 200;
const PRESENT_MS = 2000;
const KEPT_LINES = 64;

export interface StreamLine extends HeardLine {
  /** Counts up from 1. */
  serial: number;
  numbers: TextNumber[];
  /** It looks like the lines before it, so its numbers are in their places. */
  isUsual: boolean;
}

/** The latest lines that an instrument has sent unasked. */
export class TextStream {
  #lines: StreamLine[] = [];
  #garbled: HeardLine | undefined;
  #serial = 0;
  readonly #usual = new UsualLines();
  readonly #waiting = new Set<() => void>();

  constructor(
    private readonly line: TextLine,
    private readonly profile: () => TextProfile,
  ) {
    line.unasked.on((heard) => this.#add(heard));
  }

  /** The newest line for this input that `isNew`, or else the next. */
  next(input: TextInput, isNew: (line: StreamLine) => boolean, signal?: AbortSignal): Promise<StreamLine> {
    const isFor = ({ text, numbers, isUsual }: StreamLine): boolean =>
      input.field
        ? pickNumber(numbers, input) !== undefined
        : isUsual || markIn(text, numbers, input) !== undefined;
    return this.#await((heard) => isNew(heard) && isFor(heard), signal);
  }

  /** A present line, whatever it looks like: one with this label, where there is such a line. */
  async any({ field }: Pick<TextInput, 'field'>): Promise<string> {
    const fromMs = this.line.clock.nowMs() - PRESENT_MS;
    const isPresent = ({ startMs }: StreamLine): boolean => startMs >= fromMs;
    const labelled =
      field && this.#lines.find((heard) => isPresent(heard) && pickNumber(heard.numbers, { field }));
    return (labelled || (await this.#await(isPresent))).text;
  }

  #await(fits: (line: StreamLine) => boolean, signal?: AbortSignal): Promise<StreamLine> {
    const { line } = this;
    const profile = this.profile();
    const timeoutMs = line.timeoutMs(profile, USUAL_TIMEOUT_MS);
    const timeoutError = (): Error =>
      noValidReply(profile, line.transport.name, {
        heard: this.#garbled ?? line.partial,
        waitedMs: timeoutMs,
      });
    let stopWaiting = (): void => undefined;
    const found = new Promise<StreamLine>((resolve, reject) => {
      const check = (): void => {
        const heard = this.#lines.find(fits);
        if (heard) resolve(heard);
      };
      const stopListening = line.transport.closed.on(reject);
      stopWaiting = () => {
        stopListening();
        this.#waiting.delete(check);
      };
      this.#waiting.add(check);
      if (line.transport.closeError) reject(line.transport.closeError);
      check();
    });
    return withDeadline(found, { clock: line.clock, timeoutMs, timeoutError, signal }).finally(stopWaiting);
  }

  /** The last line that came, whatever it holds, if that was since `fromMs`. */
  lastSince(fromMs: number): StreamLine | undefined {
    return this.#lines.find(({ startMs }) => startMs > fromMs);
  }

  /** For when the instrument has gone over to another kind of line. */
  forgetLayout(): void {
    this.#usual.unsettle();
  }

  #add(heard: HeardLine): void {
    const isCut = this.#serial++ === 0 && heard.startMs < this.line.openedAtMs + CUT_WITHIN_MS;
    this.#garbled = heard.isGarbled ? heard : undefined;
    if (isCut || heard.isGarbled) return;
    const numbers = numbersIn(heard.text, this.profile().decimalComma);
    const isUsual = !markIn(heard.text, numbers, {}) && this.#usual.judge(heard.text, numbers);
    this.#lines = [{ ...heard, serial: this.#serial, numbers, isUsual }, ...this.#lines.slice(0, KEPT_LINES)];
    for (const check of this.#waiting) check();
  }
}
