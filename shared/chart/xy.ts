/** Beyond this many, points that would be drawn on top of each other are drawn once. */
const MOST_POINTS = 4000;
const FINEST_GRID = 1024;
/** A smaller share of a sum of squares is the arithmetic's, and not the readings'. */
const ROUNDING = 1e-14;
import { formatReading } from './scales';

/**
 * A module converts its inputs in turn, so a polled reading can be most of a second old. One that comes this soon after
 * an output was set may be of the value before, and makes no point against it.
 */
export const OUTPUT_LAG_MS = 1000;

export type XyPoint = [x: number, y: number];

/** y = intercept + slope × x, by least squares. */
export interface LineFit {
  slope: number;
  intercept: number;
  /** Left out when y never changes. */
  rSquared?: number;
  /** Left out for two points, which any line fits. */
  standardErrors?: { slope: number; intercept: number };
}

export interface XyPoints {
  points: XyPoint[];
  /** Of all the pairs, as is the fit, and not only of those drawn. */
  count: number;
  /** Left out when x never changes. */
  fit?: LineFit;
}

export interface XyAxis {
  name: string;
  unit: string;
}

export interface XyData {
  x: XyAxis;
  /** The channel that all the series are of, when they are named after their runs. */
  yName?: string;
  series: (XyAxis & XyPoints & { color?: string })[];
}

/** Takes any number of pairs in flat memory. A stray point is always among those kept. */
export class XyCloud {
  #points = new Map<string | number, XyPoint>();
  #cell: XyPoint | undefined;
  #count = 0;
  // Sums about the running means: plain sums lose a small change on top of a large value.
  #meanX = 0;
  #meanY = 0;
  #sumXx = 0;
  #sumXy = 0;
  #sumYy = 0;

  add(x: number, y: number): void {
    const count = ++this.#count;
    const [dx, dy] = [x - this.#meanX, y - this.#meanY];
    this.#meanX += dx / count;
    this.#meanY += dy / count;
    this.#sumXx += dx * (x - this.#meanX);
    this.#sumXy += dx * (y - this.#meanY);
    this.#sumYy += dy * (y - this.#meanY);
    this.#points.set(this.#keyOf([x, y]), [x, y]);
    while (this.#points.size > MOST_POINTS) this.#coarsen();
  }

  result(): XyPoints {
    return { points: [...this.#points.values()], count: this.#count, fit: this.#fit() };
  }

  #fit(): LineFit | undefined {
    const count = this.#count;
    if (!(this.#sumXx > 0)) return undefined;
    const slope = this.#sumXy / this.#sumXx;
    const left = this.#sumYy - slope * this.#sumXy;
    const residual = left > ROUNDING * this.#sumYy ? left : 0;
    const variance = residual / (count - 2);
    const standardErrors = {
      slope: Math.sqrt(variance / this.#sumXx),
      intercept: Math.sqrt(variance * (1 / count + this.#meanX ** 2 / this.#sumXx)),
    };
    return {
      slope,
      intercept: this.#meanY - slope * this.#meanX,
      rSquared: this.#sumYy > 0 ? 1 - residual / this.#sumYy : undefined,
      standardErrors: count > 2 ? standardErrors : undefined,
    };
  }

  #keyOf([x, y]: XyPoint): string | number {
    if (!this.#cell) return this.#count;
    return `${Math.floor(x / (this.#cell[0] || Number.EPSILON))} ${Math.floor(y / (this.#cell[1] || Number.EPSILON))}`;
  }

  #coarsen(): void {
    const points = [...this.#points.values()];
    const sizeOf = (axis: 0 | 1): number => {
      const values = points.map((point) => point[axis]);
      return Math.max(
        1.5 * (this.#cell?.[axis] ?? 0),
        (Math.max(...values) - Math.min(...values)) / FINEST_GRID,
      );
    };
    this.#cell = [sizeOf(0), sizeOf(1)];
    this.#points = new Map(points.map((point) => [this.#keyOf(point), point]));
  }
}

/** The error to two figures, and the value to no more places than that, since the rest would be noise. */
export function withError(value: number, error: number | undefined): string {
  if (error === undefined) return formatReading(value);
  const rounded = Number(error.toPrecision(2));
  const decimals = Math.min(Math.max(1 - Math.floor(Math.log10(rounded)), 0), 100);
  return `${formatReading(Number(value.toFixed(decimals)))} ± ${formatReading(rounded)}`;
}
