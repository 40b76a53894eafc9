import { expect, test } from 'vitest';
import { sleep } from '../../../main/clock';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { ReplyWatch } from '../../../main/transport/reply-watch';

/** When the port is looked at after the last command, which gets no reply. A turn of the event loop takes 2 ms. */
async function looksAfter({ bursts = 1, exchanges = 20, replyMs = 7, gapMs = 0.5 }) {
  const clock = new VirtualClock();
  const slow = { wallMs: Date.now, nowMs: () => clock.nowMs(), after: (_, call) => clock.after(2, call) };
  let looks = [];
  const watch = new ReplyWatch(slow, () => looks.push(clock.nowMs()));
  for (let count = 0; count < bursts * exchanges; count++) {
    if (count % exchanges === 0) await sleep(clock, 50);
    watch.sent();
    await sleep(clock, replyMs);
    watch.heard();
    await sleep(clock, gapMs);
  }
  const sentMs = clock.nowMs();
  looks = [];
  watch.sent();
  await sleep(clock, 1000);
  return looks.map((atMs) => atMs - sentMs);
}

test('a fast, saturated line is watched for as long as a quick reply can take', async () => {
  expect(await looksAfter({})).toEqual([2, 4, 6, 8, 10]);
});

test.each([
  ['eight modules polled on a beat', { bursts: 50, exchanges: 8 }],
  ['a line with pauses', { gapMs: 5 }],
  ['a slow line', { replyMs: 65 }],
])('%s costs no waking', async (_name, line) => {
  expect(await looksAfter(line)).toEqual([]);
});
