import { Reducer, type Bucket, type Points, type Span } from '../../shared/chart/reduce';
import { firstFrom } from '../../shared/chart/search';

/** A little over a day, so that the widest window is full. */
const KEPT_MS = 25 * 3600_000;
/** 27 minutes at 10 Hz. Older readings live on in buckets. */
const RAW_READINGS = 16_384;
const BUCKET_SIZES_MS = [1000, 4000, 16_000, 64_000];

/** The newest readings, one by one. */
class RawRing {
  readonly #timesMs = new Float64Array(RAW_READINGS);
  readonly #values = new Float64Array(RAW_READINGS);
  #added = 0;

  add(atMs: number, value: number): void {
    const slot = this.#added++ % RAW_READINGS;
    this.#timesMs[slot] = atMs;
    this.#values[slot] = value;
  }

  covers(fromMs: number): boolean {
    return this.#added <= RAW_READINGS || (this.#timesMs[this.#added % RAW_READINGS] ?? 0) <= fromMs;
  }

  /** With one more at each end, where there is one. */
  feed(reducer: Pick<Reducer, 'add'>, [fromMs, toMs]: Span): void {
    const oldest = Math.max(0, this.#added - RAW_READINGS);
    const timeAt = (index: number): number => this.#timesMs[(oldest + index) % RAW_READINGS] ?? 0;
    const count = this.#added - oldest;
    const last = Math.min(firstFrom(toMs, count, timeAt), count - 1);
    for (let index = Math.max(0, firstFrom(fromMs, count, timeAt) - 1); index <= last; index++) {
      reducer.add(timeAt(index), this.#values[(oldest + index) % RAW_READINGS] ?? NaN);
    }
  }
}

const GAP_BEFORE = 1;
const GAP_AFTER = 2;

/** A day of buckets of one size. */
class BucketRing {
  readonly #length: number;
  readonly #mins: Float32Array;
  readonly #maxes: Float32Array;
  readonly #means: Float32Array;
  readonly #counts: Uint32Array;
  readonly #gaps: Uint8Array;
  #newest = -1;

  constructor(readonly sizeMs: number) {
    const length = (this.#length = Math.ceil(KEPT_MS / sizeMs));
    this.#mins = new Float32Array(length);
    this.#maxes = new Float32Array(length);
    this.#means = new Float32Array(length);
    this.#counts = new Uint32Array(length);
    this.#gaps = new Uint8Array(length);
  }

  add(atMs: number, value: number): void {
    const index = Math.floor(atMs / this.sizeMs);
    for (let old = Math.max(this.#newest, index - this.#length) + 1; old <= index; old++) {
      this.#counts[old % this.#length] = this.#gaps[old % this.#length] = 0;
    }
    this.#newest = index;
    const slot = index % this.#length;
    const count = this.#counts[slot] ?? 0;
    if (Number.isNaN(value)) {
      this.#gaps[slot] = (this.#gaps[slot] ?? 0) | (count === 0 ? GAP_BEFORE : GAP_AFTER);
      return;
    }
    const mean = count === 0 ? value : (this.#means[slot] ?? 0);
    if (count === 0 || value < (this.#mins[slot] ?? 0)) this.#mins[slot] = value;
    if (count === 0 || value > (this.#maxes[slot] ?? 0)) this.#maxes[slot] = value;
    this.#means[slot] = mean + (value - mean) / (count + 1);
    this.#counts[slot] = count + 1;
  }

  feed(reducer: Reducer, [fromMs, toMs]: Span): void {
    const first = Math.max(Math.floor(fromMs / this.sizeMs), this.#newest - this.#length + 1, 0);
    const last = Math.min(Math.floor(toMs / this.sizeMs), this.#newest);
    const bucket: Bucket = { min: 0, max: 0, sum: 0, count: 0 };
    for (let index = first; index <= last; index++) {
      const slot = index % this.#length;
      // The buckets at the two ends straddle the span, and a spike in them must still count.
      const atMs = Math.min(toMs, Math.max(fromMs, (index + 0.5) * this.sizeMs));
      const gaps = this.#gaps[slot] ?? 0;
      if (gaps & GAP_BEFORE) reducer.add(atMs, null);
      bucket.count = this.#counts[slot] ?? 0;
      if (bucket.count === 0) continue;
      bucket.min = this.#mins[slot] ?? 0;
      bucket.max = this.#maxes[slot] ?? 0;
      bucket.sum = (this.#means[slot] ?? 0) * bucket.count;
      reducer.addBucket(atMs, bucket);
      if (gaps & GAP_AFTER) reducer.add(atMs, null);
    }
  }
}

/** A day of one channel in 2.3 MB, all of it set aside at the start. Times count from zero. */
export class ChannelHistory {
  readonly #raw = new RawRing();
  readonly #rings = BUCKET_SIZES_MS.map((sizeMs) => new BucketRing(sizeMs));
  #lastMs = 0;

  /** After `silentMs` with no reading at all, good or missing, the line is broken. */
  add(atMs: number, value: number | null, silentMs: number): void {
    if (atMs - this.#lastMs > silentMs) this.#store(this.#lastMs, NaN);
    this.#store(Math.max(atMs, this.#lastMs), value ?? NaN);
  }

  points(span: Span, columns: number): Points {
    const reducer = new Reducer(span, columns);
    const columnMs = (span[1] - span[0]) / columns;
    const ring = this.#rings.filter(({ sizeMs }) => sizeMs <= columnMs).at(-1);
    (ring ?? (this.#raw.covers(span[0]) ? this.#raw : this.#rings[0]))?.feed(reducer, span);
    return reducer.points();
  }

  /** The readings one by one, as far back as they are kept so, with one more at each end. A missing one is NaN. */
  readings(span: Span): { timesMs: number[]; values: number[]; whole: boolean } {
    const kept = { timesMs: [] as number[], values: [] as number[], whole: this.#raw.covers(span[0]) };
    const add = (atMs: number, value: number | null): void => {
      kept.timesMs.push(atMs);
      kept.values.push(value ?? NaN);
    };
    this.#raw.feed({ add }, span);
    return kept;
  }

  #store(atMs: number, value: number): void {
    this.#lastMs = atMs;
    this.#raw.add(atMs, value);
    for (const ring of this.#rings) ring.add(atMs, value);
  }
}
