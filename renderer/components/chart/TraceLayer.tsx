import { useLayoutEffect, useRef, type ReactElement } from 'react';
import { createPortal } from 'react-dom';
import { usePlotArea } from 'recharts';
import type { Span } from '../../../shared/chart/reduce';
import type { PennedTrace } from './traces';

interface TraceLayerProps {
  /** The element that the chart fills. */
  frame: HTMLElement;
  traces: PennedTrace[];
  span: Span;
  /** Each unit's ticks, from the bottom of the plot to its top. */
  axes: Map<string, number[]>;
}

function draw(
  context: CanvasRenderingContext2D,
  { points, pen }: PennedTrace,
  span: Span,
  ticks: number[],
): void {
  const { width, height } = context.canvas;
  const { timesMs, values } = points;
  const [bottom = 0, top = 1] = [ticks[0], ticks.at(-1)];
  const [xScale, yScale] = [width / (span[1] - span[0]), (height - 2) / (top - bottom)];
  // A dense trace has no room for dashes, and a line of one pixel is drawn many times faster than a wider one.
  const dense = values.length > width / 2;
  const dot = 3 * devicePixelRatio;
  context.lineWidth = dense ? 1 : 1.75 * devicePixelRatio;
  context.setLineDash(dense ? [] : pen.dash.map((length) => length * devicePixelRatio));
  context.strokeStyle = context.fillStyle = pen.color;
  context.beginPath();
  let penDown = false;
  for (let index = 0; index < values.length; index++) {
    const x = ((timesMs[index] ?? 0) - span[0]) * xScale;
    const y = height - 1 - ((values[index] ?? NaN) - bottom) * yScale;
    if (Number.isNaN(y)) penDown = false;
    else if (penDown) context.lineTo(x, y);
    else if (Number.isNaN(values[index + 1] ?? NaN)) context.fillRect(x - dot / 2, y - dot / 2, dot, dot);
    else {
      context.moveTo(x, y);
      penDown = true;
    }
  }
  context.stroke();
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
    for (const trace of traces) draw(context, trace, span, axes.get(trace.unit) ?? []);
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
