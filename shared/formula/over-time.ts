export const LONGEST_WINDOW_S = 3600;
/** A total is carried across missing readings for this long, or for three of its usual intervals if that is longer. */
export const LONGEST_BRIDGED_GAP_S = 10;

interface Sample {
  atMs: number;
  value: number;
  /** When the oldest reading in it was taken. That is before `atMs` where it is a moving average or a rate itself. */
  oldestMs: number;
}

/** What is known of a value that is missing. */
export interface Miss {
  atMs: number;
  /** A reading behind it was off its scale, at either end. */
  isOffScale: boolean;
  /** That was the top end. */
  isOverRange: boolean;
}

/** What a function of time remembers. */
export interface Memory {
  /** Gives the result, or the reason that there is none. A sample that is no newer than the last one replaces it. */
  add(sample: Sample): number | string;
  /** Leaving out a reading that was off its scale would bias a mean or a total. */
  miss(miss: Miss): void;
  /** When the oldest reading in its window was taken. A total has no window: its whole past is meant. */
  oldestMs(): number | undefined;
  /** What follows does not go on from what came before, and nothing was read for this long in between. */
  interrupt(gapMs: number): void;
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

  add({ atMs, value, oldestMs }: Sample): Sample {
    const last = this.at(this.size - 1);
    if (last && atMs <= last.atMs) {
      this.#samples.pop();
      this.#subtract(last.value);
    }
    const sample = { atMs: Math.max(atMs, last?.atMs ?? atMs), value, oldestMs };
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
  let window = new Window();
  let offScaleMs = -Infinity;
  return {
    add(sample) {
      const sinceMs = window.add(sample).atMs - seconds * 1000;
      while (window.size > 1 && (window.at(0)?.atMs ?? Infinity) <= sinceMs) window.dropOldest();
      return offScaleMs > sinceMs ? `a reading in the last ${seconds} s was off its scale` : window.mean;
    },
    miss({ atMs, isOffScale }) {
      if (isOffScale) offScaleMs = atMs;
    },
    oldestMs: () => window.at(0)?.oldestMs,
    interrupt: () => void (window = new Window()),
  };
}

/** Compares with the newest reading that is at least `seconds` old, or with the oldest while there is none. */
export function rateOfChange(seconds = 0): Memory {
  let window = new Window();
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
    oldestMs: () => window.at(0)?.oldestMs,
    interrupt: () => void (window = new Window()),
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
  const bridge = (gapMs: number): void => {
    const usualMs = before && last ? last.atMs - before.atMs : 0;
    if (last && gapMs > Math.max(LONGEST_BRIDGED_GAP_S * 1000, 3 * usualMs))
      lost ??= `the total is not known after ${Math.round(gapMs / 1000)} s without readings, until it is reset`;
  };
  return {
    add(sample) {
      if (last && sample.atMs <= last.atMs) {
        last = { ...sample, atMs: last.atMs };
        return lost ?? total();
      }
      if (missed && last) bridge(sample.atMs - last.atMs);
      upToBefore = total();
      before = last;
      last = sample;
      missed = false;
      return lost ?? total();
    },
    // A flow meter at rest may read just below its scale, so that is bridged like any other gap.
    miss({ isOverRange }) {
      if (isOverRange) lost ??= 'the total is not known after a reading off its scale, until it is reset';
      missed = true;
    },
    oldestMs: () => undefined,
    interrupt: bridge,
  };
}
