import { describe, expect, test } from 'vitest';
import { EACH_FIRMWARE, motionRig } from './rig';

describe.each(EACH_FIRMWARE.slice(1))('%s', (name) => {
  test("is read and moved over a network that takes 1.2 s, given the line's reply timeout", async () => {
    const { axes, wireOf, events } = await motionRig({ at: { [name]: 1 }, replyTimeoutMs: 2000 });
    wireOf(name).replyFault = (bytes) => [{ bytes, delayMs: 1200 }];
    expect(await axes.get(name).moveTo(2)).toBeCloseTo(2, 3);
    expect(events).toEqual([]);
  });

  test.each([
    [60, undefined],
    [300, 2000],
  ])('is read when every reply is split by %i ms (reply timeout %s)', async (delayMs, replyTimeoutMs) => {
    const { axes, wireOf } = await motionRig({ at: { [name]: 1 }, replyTimeoutMs });
    wireOf(name).replyFault = (bytes) => [
      { bytes: bytes.subarray(0, 3) },
      { bytes: bytes.subarray(3), delayMs },
    ];
    expect(await axes.get(name).position()).toBeCloseTo(1, 3);
  });
});
