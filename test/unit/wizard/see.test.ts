import { describe, expect, it } from 'vitest';
import { sleep } from '../../../main/clock';
import { elisaA1Mm } from '../../../main/simulator/elisa-plate';
import { demoFocusMm, demoPicture } from '../../../main/simulator/objective';
import { readPlace } from '../../../main/wizard/stage-place';
import { triggerCamera } from '../../../main/wizard/test-shots';
import { moveToCentreMm, scaleBarOf, scaleFromMarks } from '../../../shared/find/picture';
import { DEFAULT_TRIGGER } from '../../../shared/scan/protocol';
import { reaching, scanRig } from '../scan/rig';

describe('a picture', () => {
  it.each([
    [0, 1],
    [90, 1],
    [200, -1],
  ])('turned by %i°, with a mirror of %i, is calibrated by two moves', (degrees, mirror) => {
    const [cos, sin] = [Math.cos, Math.sin].map((of) => of((degrees * Math.PI) / 180));
    // A field of view of 3 mm.
    const seen = (x, y) => [(x * cos - y * sin) / 3, (mirror * (x * sin + y * cos)) / 3];
    const scale = scaleFromMarks([seen(0.2, 0.1), seen(-0.3, 0.1), seen(-0.3, -0.4)], [0.5, 0.5]);
    expect(moveToCentreMm(scale, seen(1, -0.7))).toEqual([expect.closeTo(1, 9), expect.closeTo(-0.7, 9)]);
    expect(scaleBarOf(scale)).toEqual({ lengthMm: 0.5, share: expect.closeTo(1 / 6, 9) });
  });

  it.each([
    [[0.01, 0], [0.01, 0.01], /hardly moved/],
    [[0.2, 0], [0.3, 0.2], /click the same mark/],
    [[0.2, 0], [0.2, 0.1], /click the same mark/],
  ])('is not calibrated by clicks at %j and %j', (afterX, afterY, message) => {
    expect(() => scaleFromMarks([[0, 0], afterX, afterY], [1, 1])).toThrow(message);
  });
});

describe('a camera with its own software', () => {
  it('gets one test shot, and pulses while the stage is driven, until Stop all', async () => {
    const { bench, world, clock } = await scanRig();
    const { frames } = world.ascii.camera;
    await bench.axes.home(['x', 'y']);
    await triggerCamera(bench, DEFAULT_TRIGGER);
    expect(frames).toHaveLength(1);
    const triggering = triggerCamera(bench, DEFAULT_TRIGGER, () => true);
    await bench.axes.get('x').moveTo(50);
    await sleep(clock, 1000);
    await bench.stopAll();
    await triggering;
    expect(frames.length).toBeGreaterThan(5);
    expect(frames.at(-1).xMm).toBeCloseTo(50, 3);
    expect([world.ascii.stage.io.read('do', 1), bench.activities.list()]).toEqual([0, []]);
  });

  it('gets no pulse once a scan has the stage', async () => {
    const { bench, world, clock, start } = await scanRig();
    const triggering = triggerCamera(bench, DEFAULT_TRIGGER, () => true);
    await sleep(clock, 500);
    const { length } = world.ascii.camera.frames;
    const scan = await start();
    await triggering;
    await expect(triggerCamera(bench, DEFAULT_TRIGGER)).rejects.toThrow(/in use by the scan/);
    await scan.done;
    expect(world.ascii.camera.frames).toHaveLength(length);
  });
});

it('no place is recorded from a stage that moves, or that a scan has, even a paused one', async () => {
  const { bench, world, clock, start } = await scanRig();
  const scan = await start();
  await reaching(scan, { done: 1 });
  await expect(readPlace(bench, false)).rejects.toThrow(/in use by the scan/);
  scan.pause();
  await reaching(scan, { phase: 'paused' });
  await expect(readPlace(bench, false)).rejects.toThrow(/in use by the scan/);
  scan.abort();
  await scan.done;
  world.ascii.joystick.deflect(world.ascii.x, 0.05);
  await sleep(clock, 50);
  await expect(readPlace(bench, false)).rejects.toThrow(/"x" is moving/);
  world.ascii.joystick.deflect(world.ascii.x, 0);
  const { stageMm } = await readPlace(bench, false);
  expect(stageMm[0]).toBeCloseTo(world.ascii.x.physicalAt(clock.nowMs()), 3);
});

it('the simulated camera shows the ELISA plate while its lamp is on', () => {
  const [xMm, yMm] = elisaA1Mm();
  const centreGrey = (isElisaLit) => {
    const { width, height, grey } = demoPicture(xMm, yMm, demoFocusMm(xMm, yMm), isElisaLit);
    return grey[(height / 2) * width + width / 2];
  };
  expect(centreGrey(true)).toBeGreaterThan(centreGrey(false) + 40);
});
