import type { PointerEvent } from 'react';
import type { Xy } from '../../../shared/plate/xy';

// Pieces of SVG path data. Thousands of shapes joined into one path draw far faster than thousands of elements.

const n = (value: number): string => value.toFixed(5);

export function ellipse([x, y]: Xy, [width, height]: Xy): string {
  const arc = `a${n(width / 2)} ${n(height / 2)} 0 1 0`;
  return `M${n(x - width / 2)} ${n(y)}${arc} ${n(width)} 0${arc} ${n(-width)} 0z`;
}

export function rectangle([x, y]: Xy, [width, height]: Xy): string {
  return `M${n(x - width / 2)} ${n(y - height / 2)}h${n(width)}v${n(height)}h${n(-width)}z`;
}

export function cross([x, y]: Xy, size: number): string {
  const half = size / 2;
  return `M${n(x - half)} ${n(y - half)}l${n(size)} ${n(size)}m0 ${n(-size)}l${n(-size)} ${n(size)}`;
}

export function polyline(points: readonly Xy[]): string {
  return points.map(([x, y], index) => `${index ? 'L' : 'M'}${n(x)} ${n(y)}`).join('');
}

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export function boxAround(points: Iterable<Xy>, margin = 0): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    [left, top, right, bottom] = [
      Math.min(left, x),
      Math.min(top, y),
      Math.max(right, x),
      Math.max(bottom, y),
    ];
  }
  return {
    left: left - margin,
    top: top - margin,
    width: right - left + 2 * margin,
    height: bottom - top + 2 * margin,
  };
}

export const viewBoxOf = ({ left, top, width, height }: Box): string => `${left} ${top} ${width} ${height}`;

/** Where a pointer is, in the picture's own units. */
export function pointerMm({ currentTarget, clientX, clientY }: PointerEvent<SVGSVGElement>): Xy {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(currentTarget.getScreenCTM()?.inverse());
  return [x, y];
}
