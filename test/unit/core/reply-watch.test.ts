import { expect, test } from 'vitest';
import { sleep } from '../../../main/clock';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { ReplyWatch } from '../../../main/transport/reply-watch';

/** When the port is looked at after the last command, which gets no reply. Each look takes half a millisecond. */
async function looksAfter(exchanges: number, pauseMs: number) {
  const clock = new VirtualClock();
  const slow = {
    wallMs: Date.now,
    nowMs: () => clock.nowMs(),
    after: (ms, call) => clock.after(ms || 0.5, call),
  };
  let looks = [];
  const watch = new ReplyWatch(slow, () => looks.push(clock.nowMs()));
  for (let count = 0; count < exchanges; count++) {
    watch.sent();
    await sleep(clock, 7);
    watch.heard();
    await sleep(clock, pauseMs);
  }
  const sentMs = clock.nowMs();
  looks = [];
  watch.sent();
  await sleep(clock, 1000);
  return looks.map((atMs) => atMs - sentMs);
}

test('a saturated line is watched only around the time of its reply', async () => {
  expect(await looksAfter(20, 0.5)).toEqual([5, 5.5, 6, 6.5, 7, 7.5, 8]);
});

test('a short burst, or a line with pauses, is not watched', async () => {
  expect(await looksAfter(8, 0.5)).toEqual([]);
  expect(await looksAfter(100, 5)).toEqual([]);
});
