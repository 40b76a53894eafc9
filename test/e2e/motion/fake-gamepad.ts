import { expect, type Page } from '@playwright/test';

/** From -1 to 1. Above 0 the position grows, unless the axis is flipped. */
export interface Tilt {
  x?: number;
  y?: number;
  focus?: number;
}

/** Puts a standard gamepad behind `navigator.getGamepads`. Every change waits until the page has read it. */
export async function plugGamepad(page: Page) {
  const set = (change: object) =>
    page.evaluate(async (next) => {
      const fake = (window.fakeGamepad ??= {
        reads: 0,
        pad: { id: 'Test pad', index: 0, mapping: 'standard' },
      });
      Object.assign(fake.pad, next);
      navigator.getGamepads = () => (fake.reads++, [fake.pad.connected ? fake.pad : null]);
      const until = fake.reads + 2;
      while (fake.reads < until) await new Promise((resolve) => setTimeout(resolve, 10));
    }, change);
  const tilt = ({ x = 0, y = 0, focus = 0 }: Tilt) => set({ axes: [x, y, 0, -focus] });
  const press = (pressed: boolean) => set({ buttons: [{ pressed }] });

  await set({ connected: true, axes: [0, 0, 0, 0], buttons: [{ pressed: false }] });
  return {
    tilt,
    release: () => tilt({}),
    unplug: () => set({ connected: false }),
    async pressRecord() {
      await press(true);
      await press(false);
    },
    /** Leaves the stick tilted. On a busy machine a late heartbeat ends a jog, as it must, so this tilts anew. */
    async tiltUntil(direction: Tilt, isThere: () => boolean | Promise<boolean>) {
      await expect(async () => {
        await tilt({});
        await tilt(direction);
        await expect.poll(isThere, { timeout: 1500, intervals: [20] }).toBe(true);
      }).toPass({ intervals: [0], timeout: 30_000 });
    },
  };
}
