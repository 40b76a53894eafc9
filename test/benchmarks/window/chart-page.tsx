import '@mantine/core/styles.layer.css';
import 'uplot/dist/uPlot.min.css';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import uPlot from 'uplot';
import { History } from '../../../main/bench/history';
import { seededRandom } from '../../../main/simulator/random';
import { Chart } from '../../../renderer/components/chart/Chart';
import { penOf } from '../../../renderer/components/chart/traces';
import type { Span } from '../../../shared/chart/reduce';

const DAY_MS = 24 * 3600_000;
const SIZE = { width: 1200, height: 560 };
const NAMES = Array.from({ length: 32 }, (_, index) => `channel ${index + 1}`);
const FRAMES = 20;
const unitOf = (index: number) => (index < 24 ? 'V' : '°C');

function dayOfReadings() {
  const history = new History({ nowMs: () => 0, wallMs: () => 0, after: () => () => undefined });
  const random = seededRandom(1);
  for (const [index, channel] of NAMES.entries()) {
    for (let atMs = 0; atMs < DAY_MS + FRAMES * 60_000; atMs += 100) {
      history.add({ channel, atMs, value: index + Math.sin(atMs / 3e6 + index) + 0.2 * random() }, 2000);
    }
  }
  return history;
}

const history = dayOfReadings();
const frames = Array.from({ length: FRAMES }, (_, frame) => {
  const span: Span = [frame * 60_000, DAY_MS + frame * 60_000];
  const traces = NAMES.map((name, index) => ({
    name,
    unit: unitOf(index),
    points: history.points(name, span, SIZE.width),
  }));
  // uPlot has one row of times for all its series, and takes them in seconds.
  const data = [
    traces[0].points.timesMs.map((ms) => ms / 1000),
    ...traces.map(({ points }) => points.values),
  ];
  return { span, traces, data };
});

function box() {
  const element = document.body.appendChild(document.createElement('div'));
  Object.assign(element.style, { width: `${SIZE.width}px`, height: `${SIZE.height}px` });
  return element;
}

function ours(element: HTMLElement) {
  const root = createRoot(element);
  const formatTime = (atMs: number) => new Date(atMs).toISOString().slice(11, 16);
  return ({ span, traces }: (typeof frames)[number]) =>
    flushSync(() => root.render(<Chart label="Chart" traces={traces} span={span} formatTime={formatTime} />));
}

function theirs(element: HTMLElement) {
  const series = NAMES.map((label, index) => ({ label, scale: unitOf(index), stroke: penOf(index).color }));
  const axes = [{}, { scale: 'V' }, { scale: '°C', side: 1 }];
  // Its legend lies outside this height, and ours inside: this gives both the same area to draw.
  const plot = new uPlot(
    { ...SIZE, height: SIZE.height - 72, series: [{}, ...series], axes },
    frames[0].data,
    element,
  );
  return ({ data }: (typeof frames)[number]) => plot.setData(data);
}

/** The time from one frame to the next, with new points in each: script, layout and painting. */
async function redrawMs(who: 'ours' | 'theirs') {
  const element = box();
  const draw = { ours, theirs }[who](element);
  const pass = async () => {
    for (const frame of frames) {
      draw(frame);
      await new Promise(requestAnimationFrame);
    }
  };
  await pass();
  const startMs = performance.now();
  await pass();
  await pass();
  const eachMs = (performance.now() - startMs) / (2 * FRAMES);
  const canvas = element.querySelector('canvas');
  if (!canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean)) {
    throw new Error('Nothing was drawn.');
  }
  element.remove();
  return eachMs;
}

Object.assign(window, { redrawMs });
