export const LONGEST_WINDOW_S = 3600;
/** A total is carried across missing readings for this long, or for three of its usual intervals if that is longer. */
export const LONGEST_BRIDGED_GAP_S = 10;

interface Sample {
  atMs: number;
  value: number;
}

/** What a function of time remembers. */
export interface Memory {
  /** Gives the result, or the reason that there is none. A sample that is no newer than the last one replaces it. */
  add(sample: Sample): number | string;
  /** There was no reading this time. Without one that was off the top of its scale, a mean or a total would be too low. */
  miss(atMs: number, isOverRange: boolean): void;
}

/** The samples of the last while, oldest first. */
class Window {
  #samples: Sample[] = [];
  #first = 0;
  #sum = 0;

  get size(): number {
    return this.#samples.length - this.#first;
  }

  get mean(): number {
    return this.#sum / this.size;
  }

  at(index: number): Sample | undefined {
    return this.#samples[this.#first + index];
  }

  add({ atMs, value }: Sample): Sample {
    const last = this.at(this.size - 1);
    if (last && atMs <= last.atMs) {
      this.#samples.pop();
      this.#subtract(last.value);
    }
    const sample = { atMs: Math.max(atMs, last?.atMs ?? atMs), value };
    this.#samples.push(sample);
    this.#sum += value;
    return sample;
  }

  dropOldest(): void {
    const { value = 0 } = this.at(0) ?? {};
    this.#first++;
    this.#subtract(value);
  }

  /** A running sum drifts, and loses its small terms to a huge one, so it is added up afresh now and then. */
  #subtract(value: number): void {
    this.#sum -= value;
    const swamped = !Number.isFinite(this.#sum) || Math.abs(value) > 1e4 * Math.abs(this.#sum);
    if (this.#first <= this.size && !swamped) return;
    this.#samples = this.#samples.slice(this.#first);
    this.#first = 0;
    this.#sum = this.#samples.reduce((sum, sample) => sum + sample.value, 0);
  }
}

export function movingAverage(seconds: number): Memory {
  const window = new Window();
  let overRangeMs = -Infinity;
  return {
    add(sample) {
      const sinceMs = window.add(sample).atMs - seconds * 1000;
      while (window.size > 1 && (window.at(0)?.atMs ?? Infinity) <= sinceMs) window.dropOldest();
      return overRangeMs > sinceMs ? `a reading in the last ${seconds} s was off its scale` : window.mean;
    },
    miss(atMs, isOverRange) {
      if (isOverRange) overRangeMs = atMs;
    },
  };
}

/** Compares with the newest reading that is at least `seconds` old, or with the oldest while there is none. */
export function rateOfChange(seconds = 0): Memory {
  const window = new Window();
  return {
    add(sample) {
      const now = window.add(sample);
      const sinceMs = now.atMs - seconds * 1000;
      while (window.size > 2 && (window.at(1)?.atMs ?? Infinity) <= sinceMs) window.dropOldest();
      const before = window.at(0);
      if (!before || before === now) return 'a rate needs a second reading';
      return ((now.value - before.value) * 1000) / (now.atMs - before.atMs);
    },
    miss() {},
  };
}

/** Adds up by the trapezoid rule. After a long gap nobody knows the total, so it stays missing until it is reset. */
export function runningTotal(): Memory {
  let before: Sample | undefined;
  let last: Sample | undefined;
  let upToBefore = 0;
  let missed = false;
  let lost: string | undefined;
  const total = (): number =>
    upToBefore + (before && last ? ((before.value + last.value) * (last.atMs - before.atMs)) / 2000 : 0);
  return {
    add(sample) {
      if (last && sample.atMs <= last.atMs) {
        last = { atMs: last.atMs, value: sample.value };
        return lost ?? total();
      }
      const gapMs = sample.atMs - (last ?? sample).atMs;
      const usualMs = before && last ? last.atMs - before.atMs : 0;
      if (missed && gapMs > Math.max(LONGEST_BRIDGED_GAP_S * 1000, 3 * usualMs))
        lost ??= `the total is not known after ${Math.round(gapMs / 1000)} s without readings, until it is reset`;
      upToBefore = total();
      before = last;
      last = sample;
      missed = false;
      return lost ?? total();
    },
    miss(_atMs, isOverRange) {
      if (isOverRange) lost ??= 'the total is not known after a reading off its scale, until it is reset';
      missed = true;
    },
  };
}
