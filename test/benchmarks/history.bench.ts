import { History } from '../../main/bench/history';
import type { Row } from './row';

const HOUR_MS = 3600_000;
const CHANNELS = Array.from({ length: 32 }, (_, index) => `channel ${index + 1}`);

function megabytes() {
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 2 ** 20;
}

export async function run(): Promise<Row[]> {
  let nowMs = 0;
  const history = new History({ nowMs: () => nowMs, wallMs: () => nowMs, after: () => () => undefined });
  const pollUntil = (hours: number) => {
    for (; nowMs < hours * HOUR_MS; nowMs += 100) {
      for (const channel of CHANNELS)
        history.add({ channel, atMs: nowMs, value: Math.sin(nowMs / 1e5) }, 2000);
      if (nowMs % 1000 === 0)
        history.addEvent({ kind: 'output', atMs: nowMs, text: `"valve" switched at ${nowMs}` });
    }
    return megabytes();
  };
  const [theirs, ours] = [pollUntil(1), pollUntil(48)];
  const { stats } = history.points(CHANNELS[0], [nowMs - 24 * HOUR_MS, nowMs], 1200);
  if (!(stats.max > 0.999 && stats.min < -0.999)) throw new Error('The history lost its readings.');
  return [
    {
      work: 'Memory of the live history after 48 h, 32 channels at 10 Hz',
      beside: 'after 1 h',
      ours,
      theirs,
      unit: 'MB',
      target: { atMost: 1.05 },
    },
  ];
}
