import { describe, expect, it } from 'vitest';
import { sleep } from '../../../main/clock';
import { expectWells, reaching, scanRig, SIX } from './rig';

/** After the second well: the move to the third lasts about 70 ms, and its reading about 230 ms. */
const MOMENTS = [
  ['moving', 30],
  ['reading', 150],
];

async function scanUntil(afterMs, changes = {}) {
  const rig = await scanRig();
  const scan = await rig.start(changes);
  await reaching(scan, { done: 2 });
  await sleep(rig.clock, afterMs);
  return { ...rig, scan };
}

async function expectFinishes({ scan, rowsOf }, options = {}) {
  await scan.resume(options);
  expect(await reaching(scan, { phase: 'paused' })).toMatchObject({ phase: 'completed', problems: [] });
  expectWells(rowsOf(scan), SIX);
}

describe.each(MOMENTS)('while %s', (_, afterMs) => {
  it.each([
    ['a nudge onto the next well', ({ ascii }) => ascii.y.nudge(9)],
    ['a push', ({ ascii }) => ascii.x.push(-9)],
    [
      'a touch of the joystick',
      ({ ascii, clock }) => (
        ascii.joystick.deflect(ascii.x, 0.5),
        clock.after(60, () => ascii.joystick.deflect(ascii.x, 0))
      ),
    ],
  ])('%s pauses the scan, and the well is read again', async (_name, disturb) => {
    const rig = await scanUntil(afterMs, { lamp: { output: 'lamp' } });
    disturb(rig.world);
    expect(await reaching(rig.scan, { phase: 'paused' })).toMatchObject({
      phase: 'paused',
      done: 2,
      fault: { code: expect.stringMatching(/^move-/) },
    });
    expect(rig.world.relays.output(0)).toBe(false);
    await sleep(rig.clock, 1000);
    await expectFinishes(rig);
  });

  it('a stage that is power-cycled must be homed before the scan goes on', async () => {
    const rig = await scanUntil(afterMs);
    rig.world.ascii.stage.powerCycle();
    expect(await reaching(rig.scan, { phase: 'paused' })).toMatchObject({ phase: 'paused', done: 2 });
    await sleep(rig.clock, 5000);
    await expect(rig.scan.resume()).rejects.toMatchObject({ code: 'not-homed' });
    expect(rig.scan.state).toMatchObject({ phase: 'paused', fault: { code: 'not-homed' } });
    await expectFinishes(rig, { home: true });
  });

  describe.each(['ascii', 'rs485'])('the %s adapter', (wire) => {
    it.each([false, true])(
      'is unplugged (silently: %s), and the scan waits for the user',
      async (silently) => {
        const rig = await scanUntil(afterMs);
        const { scan, world, clock, store } = rig;
        world.wires[wire].unplug({ silently });
        expect(await reaching(scan, { phase: 'paused' })).toMatchObject({ phase: 'paused', done: 2 });
        await expect(scan.resume()).rejects.toThrow(/down|answer|unplugged|reply/);
        world.wires[wire].plugIn();
        await sleep(clock, 15_000);
        expect(scan.state.phase).toBe('paused');
        await expectFinishes(rig);
        expect(store.events(store.get(scan.runId)).map(({ kind }) => kind)).toEqual(
          expect.arrayContaining(['gap', 'pause', 'restored', 'resume']),
        );
      },
    );
  });
});

it('wherever in a well’s time a nudge falls, no value lands under the wrong well', async () => {
  const { start, rowsOf, world, clock } = await scanRig();
  const scan = await start({ wells: ['A1:C12'] });
  scan.changed.on(({ phase }) => phase === 'paused' && clock.after(2000, () => void scan.resume()));
  scan.read.on(({ index }) => clock.after(8.4 * index, () => world.ascii.y.nudge(9)));
  await scan.done;
  expectWells(
    rowsOf(scan),
    scan.plan.points.map(({ well }) => well),
  );
});

it('a stall pauses the scan', async () => {
  const rig = await scanUntil(30);
  rig.world.ascii.x.stall();
  expect(await reaching(rig.scan, { phase: 'paused' })).toMatchObject({
    done: 2,
    fault: { message: expect.stringMatching(/stall/i) },
  });
  await expectFinishes(rig);
});

it('a nudge that comes back before the reading ends is still noticed', async () => {
  const rig = await scanUntil(150, { settleMs: 500 });
  rig.world.ascii.y.nudge(9);
  await sleep(rig.clock, 300);
  rig.world.ascii.y.nudge(-9);
  expect(await reaching(rig.scan, { phase: 'paused' })).toMatchObject({
    done: 2,
    fault: { message: expect.stringMatching(/"y" was moved at A3/) },
  });
});

it('a module that loses power pauses the scan, and one that it does not use does not', async () => {
  const rig = await scanUntil(0);
  rig.world.thermocouples.powerOff();
  await rig.bench.io.read(['temperature']);
  expect((await reaching(rig.scan, { done: 4 })).phase).toBe('running');
  rig.world.voltages.powerOff();
  expect(await reaching(rig.scan, { phase: 'paused' })).toMatchObject({
    done: 4,
    fault: { message: expect.stringMatching(/"photodiode" cannot be read/) },
  });
  rig.world.voltages.powerOn();
  await sleep(rig.clock, 10_000);
  await expectFinishes(rig);
});

it('a lamp whose module restarts during a reading does not leave a dark value', async () => {
  const rig = await scanUntil(120, { lamp: { output: 'lamp', warmUpMs: 3000 } });
  rig.world.relays.powerCycle();
  expect(await reaching(rig.scan, { phase: 'paused' })).toMatchObject({
    phase: 'paused',
    done: 2,
    fault: { message: expect.stringMatching(/"lamp"/) },
  });
  await expectFinishes(rig);
});

it('an abort while the stage is unplugged says what could not be put back', async () => {
  const { scan, world } = await scanUntil(30, { tuning: { speedMmPerS: 100 } });
  world.wires.ascii.unplug();
  await reaching(scan, { phase: 'paused' });
  scan.abort();
  expect((await scan.done).problems).toEqual(
    ['x', 'y'].map((axis) => expect.stringContaining(`Set the speed of "${axis}" to 750 mm/s yourself`)),
  );
});
