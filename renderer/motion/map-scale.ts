import type { AxisDescription, Span } from '../../shared/bench/axis-state';
import type { JogAxis } from '../components/jog/use-jog-axes';

/** An axis that has answered at least once. */
export type KnownAxis = JogAxis & { description: AxisDescription; position: number };

export function isKnown(axis: JogAxis | undefined): axis is KnownAxis {
  return axis?.description !== undefined && axis.position !== undefined;
}

export function isDoubtful({ quality, description }: KnownAxis): true | undefined {
  return quality !== 'live' || !description.homed || undefined;
}

export function lengthOf([low, high]: Span): number {
  return high - low || 1;
}

export interface MapScale {
  toPixel(position: number): number;
  toPosition(pixel: number): number;
  /** The start and the size of a span, in pixels. */
  extent(span: Span): [number, number];
}

/** Lays the travel between two pixels, so that the mark moves the way that the jog arrow points. */
export function mapScale(
  { description: { travel }, forward }: KnownAxis,
  back: number,
  front: number,
): MapScale {
  const [low, high] = forward > 0 ? [back, front] : [front, back];
  const pixelsPerUnit = (high - low) / lengthOf(travel);
  const toPixel = (position: number): number => low + (position - travel[0]) * pixelsPerUnit;
  return {
    toPixel,
    toPosition: (pixel) => travel[0] + (pixel - low) / pixelsPerUnit,
    extent: (span) => [Math.min(...span.map(toPixel)), Math.abs((span[1] - span[0]) * pixelsPerUnit)],
  };
}
