import type { TextNumber } from '../../../shared/text/numbers';

const LINES_TO_SETTLE = 3;
const MOST_SENTENCES = 64;

/**
 * Learns what a stream's lines look like, for channels that go by a number's place. A banner, a message or a line that
 * was cut gives them none. Nor do kinds of line that take turns: which came first after opening is chance.
 */
export class UsualLines {
  #layout: string | undefined;
  #timesSeen = 0;
  #previous: string | undefined;
  readonly #sentences = new Set<string>();

  judge(text: string, numbers: readonly TextNumber[]): boolean {
    const [first] = numbers;
    if (!first || !this.#isFamiliar(text, numbers)) return false;
    const lead = text.slice(0, first.start).replace(/\P{L}/gu, '');
    const layout = [lead, ...numbers.map(({ label }) => label)].join();
    const isRepeated = layout === this.#previous;
    const isFirstAndBare = this.#previous === undefined && first.label === undefined && lead.length < 4;
    this.#previous = layout;
    if (!isRepeated && !isFirstAndBare) return false;
    if (layout !== this.#layout && this.#timesSeen < LINES_TO_SETTLE) {
      this.#layout = layout;
      this.#timesSeen = 0;
    }
    if (layout === this.#layout) this.#timesSeen++;
    return layout === this.#layout;
  }

  /** Lets another kind of line become the usual one. */
  unsettle(): void {
    this.#timesSeen = 0;
  }

  /** Whether its words, other than labels, have come before. */
  #isFamiliar(text: string, numbers: readonly TextNumber[]): boolean {
    const labels = numbers.map(({ label }) => label);
    const sentence = (text.match(/\p{L}{4,}/gu) ?? []).filter((word) => !labels.includes(word)).join(' ');
    const isFamiliar = sentence === '' || this.#sentences.has(sentence);
    if (this.#sentences.size < MOST_SENTENCES) this.#sentences.add(sentence);
    return isFamiliar;
  }
}
