export type Span = readonly [fromMs: number, toMs: number];

interface Stats {
  min: number;
  max: number;
  mean: number;
  count: number;
}

/** What to draw, in order of time. A value of NaN lifts the pen. */
export interface Points {
  timesMs: Float64Array;
  values: Float64Array;
  /** Of every reading in the span, not only of those drawn. */
  stats?: Stats;
}

/** Several readings that were merged earlier. */
export interface Bucket {
  min: number;
  max: number;
  sum: number;
  count: number;
}

/**
 * Keeps the least and the greatest reading of each pixel column, so that a spike of one sample survives any zoom.
 * Feed it in order of time. A reading just outside the span carries the line to the edge, and counts for nothing else.
 */
export class Reducer {
  readonly #timesMs: number[] = [];
  readonly #values: number[] = [];
  readonly #total: Bucket = { min: Infinity, max: -Infinity, sum: 0, count: 0 };
  readonly #columnMs: number;
  #column = NaN;
  #min = Infinity;
  #minMs = 0;
  #max = -Infinity;
  #maxMs = 0;
  #gapAfter = false;

  constructor(
    private readonly span: Span,
    columns: number,
  ) {
    this.#columnMs = Math.max(span[1] - span[0], 1) / columns;
  }

  /** Null is a missing reading. */
  add(atMs: number, value: number | null): void {
    if (value === null || Number.isNaN(value)) this.#addGap(atMs);
    else this.#merge(atMs, value, value, value, 1);
  }

  addBucket(atMs: number, { min, max, sum, count }: Bucket): void {
    this.#merge(atMs, min, max, sum, count);
  }

  points(): Points {
    this.#flush();
    const { min, max, sum, count } = this.#total;
    return {
      timesMs: new Float64Array(this.#timesMs),
      values: new Float64Array(this.#values),
      stats: count > 0 ? { min, max, mean: sum / count, count } : undefined,
    };
  }

  /** Columns lie on a fixed grid, or a scrolling trace would shimmer as its readings change columns. */
  #enter(atMs: number): void {
    const column =
      atMs < this.span[0] ? -Infinity : atMs > this.span[1] ? Infinity : Math.floor(atMs / this.#columnMs);
    if (column === this.#column) return;
    this.#flush();
    this.#column = column;
  }

  #addGap(atMs: number): void {
    this.#enter(atMs);
    if (this.#min <= this.#max) this.#gapAfter = true;
    else if (!Number.isNaN(this.#values.at(-1) ?? NaN)) this.#push(atMs, NaN);
  }

  #merge(atMs: number, min: number, max: number, sum: number, count: number): void {
    this.#enter(atMs);
    if (min < this.#min) {
      this.#min = min;
      this.#minMs = atMs;
    }
    if (max > this.#max) {
      this.#max = max;
      this.#maxMs = atMs;
    }
    if (!Number.isFinite(this.#column)) return;
    const total = this.#total;
    if (min < total.min) total.min = min;
    if (max > total.max) total.max = max;
    total.sum += sum;
    total.count += count;
  }

  #flush(): void {
    if (this.#min > this.#max) return;
    // A bucket does not know which came first: start with the one that is nearer to the pen.
    const wasHigh = (this.#values.at(-1) ?? NaN) > (this.#min + this.#max) / 2;
    const maxFirst = this.#maxMs === this.#minMs ? wasHigh : this.#maxMs < this.#minMs;
    if (maxFirst && this.#max > this.#min) this.#push(this.#maxMs, this.#max);
    this.#push(this.#minMs, this.#min);
    if (!maxFirst && this.#max > this.#min) this.#push(this.#maxMs, this.#max);
    if (this.#gapAfter) this.#push(Math.max(this.#minMs, this.#maxMs), NaN);
    this.#min = Infinity;
    this.#max = -Infinity;
    this.#gapAfter = false;
  }

  #push(atMs: number, value: number): void {
    this.#timesMs.push(atMs);
    this.#values.push(value);
  }
}
