import { useLayoutEffect, useRef, type ReactElement } from 'react';
import { createPortal } from 'react-dom';
import { usePlotArea } from 'recharts';
import type { Span } from '../../../shared/chart/reduce';
import { yOf, type ValueAxis } from '../../../shared/chart/axes';
import type { PennedTrace } from './traces';

interface TraceLayerProps {
  /** The element that the chart fills. */
  frame: HTMLElement;
  traces: PennedTrace[];
  span: Span;
  axes: readonly ValueAxis[];
}

function draw(
  context: CanvasRenderingContext2D,
  { points, pen, dots }: PennedTrace,
  span: Span,
  axis: ValueAxis,
): void {
  const { width, height } = context.canvas;
  const { timesMs, values } = points;
  const xScale = width / (span[1] - span[0]);
  const [bottom, top] = [1 + yOf(axis, axis.low, height - 2), 1 + yOf(axis, axis.high, height - 2)];
  const yScale = (bottom - top) / (axis.high - axis.low);
  // Only a fixed range can be left, and clipping is slow.
  context.save();
  if (axis.fixed) {
    context.beginPath();
    context.rect(0, top - 1, width, bottom - top + 2);
    context.clip();
  }
  // A dense trace has no room for dashes, and a line of one pixel is drawn many times faster than a wider one.
  const dense = values.length > width / 2;
  const dot = (dots ? 4 : 3) * devicePixelRatio;
  context.lineWidth = dense ? 1 : 1.75 * devicePixelRatio;
  context.setLineDash(dense ? [] : pen.dash.map((length) => length * devicePixelRatio));
  context.strokeStyle = context.fillStyle = pen.color;
  context.beginPath();
  let penDown = false;
  for (let index = 0; index < values.length; index++) {
    const x = ((timesMs[index] ?? 0) - span[0]) * xScale;
    const y = bottom - ((values[index] ?? NaN) - axis.low) * yScale;
    if (Number.isNaN(y)) penDown = false;
    else if (penDown) context.lineTo(x, y);
    else if (dots || Number.isNaN(values[index + 1] ?? NaN))
      context.fillRect(x - dot / 2, y - dot / 2, dot, dot);
    else {
      context.moveTo(x, y);
      penDown = true;
    }
  }
  context.stroke();
  context.restore();
}

/** The traces, on a canvas that covers the plot: as SVG paths, 32 of them take several frames to draw. */
export function TraceLayer({ frame, traces, span, axes }: TraceLayerProps): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { x = 0, y = 0, width = 0, height = 0 } = usePlotArea() ?? {};
  useLayoutEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context) return;
    context.clearRect(0, 0, context.canvas.width, context.canvas.height);
    context.lineJoin = 'bevel';
    for (const trace of traces) {
      const axis = axes.find(({ unit }) => unit === trace.unit);
      if (axis) draw(context, trace, span, axis);
    }
  }, [traces, span, axes, width, height]);
  // Beside the SVG and not in it: Chromium misplaces a canvas inside a foreignObject.
  return createPortal(
    <canvas
      ref={canvas}
      width={Math.round(width * devicePixelRatio)}
      height={Math.round(height * devicePixelRatio)}
      style={{ position: 'absolute', left: x, top: y, width, height, pointerEvents: 'none' }}
    />,
    frame,
  );
}
