/** Further than any servo hunts. */
const WIDEST_DITHER = 1000;

/** Tells a stage that is on its way, however slowly, from one that is busy but only dithers about one place. */
export class StallWatch {
  #low = Infinity;
  #high = -Infinity;

  /** Whether this native position lies outside those seen lately. */
  isProgress(position: number): boolean {
    if (position >= this.#low && position <= this.#high) return false;
    this.#low = Math.min(this.#low, position);
    this.#high = Math.max(this.#high, position);
    if (this.#high - this.#low > WIDEST_DITHER) this.#low = this.#high = position;
    return true;
  }
}
