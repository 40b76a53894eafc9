import { abortError, BenchlineError } from '../../shared/errors';
import { answerProblem, tidyAnswer } from '../../shared/sequence/answers';
import type { SequenceState, Wanted } from '../../shared/sequence/state';
import { onAbort } from '../clock';

type Asking = Pick<SequenceState, 'question' | 'wanted'>;

/** Waits for a person, for as long as it takes. */
export function untilTold<Value>(
  signal: AbortSignal,
  keep: (tell: (value: Value) => void) => void,
): Promise<Value> {
  return new Promise((resolve, reject) => {
    if (signal.aborted) return reject(abortError(signal));
    const cancel = onAbort(signal, reject);
    keep((value) => {
      cancel();
      resolve(value);
    });
  });
}

/** Puts a sequence's questions to the operator, one at a time, and takes only answers that will do. */
export class Operator {
  #open: { wanted: Wanted; tell(text: string | undefined): void } | undefined;
  #count = 0;

  constructor(
    private readonly signal: AbortSignal,
    private readonly show: (asking: Asking) => void,
  ) {}

  /** Resolves with undefined when there are no more parts. */
  ask(question: string, rules: Omit<Wanted, 'id'>): Promise<string | undefined> {
    return untilTold<string | undefined>(this.signal, (tell) => {
      const wanted = { ...rules, id: ++this.#count };
      this.#open = { wanted, tell };
      this.show({ question, wanted });
    }).finally(() => {
      this.#open = undefined;
      this.show({ question: undefined, wanted: undefined });
    });
  }

  answer(text: string, id = this.#count): void {
    if (this.#open?.wanted.id !== id) return;
    const problem = answerProblem(this.#open.wanted, text);
    if (problem) throw new BenchlineError('invalid-input', problem);
    this.#open.tell(tidyAnswer(text));
  }

  finishParts(): void {
    if (this.#open?.wanted.mayFinish) this.#open.tell(undefined);
  }
}
