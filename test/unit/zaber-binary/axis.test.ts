import { describe, expect, it } from 'vitest';
import {
  linearStage5,
  linearStage6,
  rotaryStage5,
  rotaryStage6,
} from '../../../main/simulator/zaber-binary/models';
import { BINARY_COMMANDS as C } from '../../../main/instruments/zaber/binary/command';
import { openStage } from '../zaber/stages';
import { axisRig, heard, HOMED, onceOn } from './rig';

const stage6 = () => linearStage6({ stage: HOMED });
const lacking = async (axis) =>
  (await axis.properties()).filter((reading) => !reading.available).map(({ name }) => name);

describe('properties', () => {
  it('are all there on firmware 5, and fewer on firmware 6', async () => {
    expect(await lacking((await axisRig()).axis)).toEqual([]);
    expect(await lacking((await axisRig(stage6())).axis)).toEqual([
      'locked',
      'maxRelativeMove',
      'circularPhase',
      'antiBacklash',
      'antiStiction',
      'powerLed',
      'dataLed',
    ]);
    expect(await lacking((await axisRig(linearStage5({ firmware: '5.02' }))).axis)).toContain(
      'storedPositions',
    );
  });

  it.each([
    ['autoReply', false, 1],
    ['antiBacklash', true, 2],
    ['antiStiction', true, 4],
    ['knob', false, 8],
    ['moveTracking', true, 16],
    ['knobTracking', false, 32],
    ['messageIds', true, 64],
    ['autoHome', false, 256],
    ['knobReversed', true, 512],
    ['circularPhase', true, 2048],
    ['powerLed', false, 16384],
    ['dataLed', false, 32768],
  ])('%s = %s changes mode bit %i and no other', async (name, value, bit) => {
    for (const model of [rotaryStage5, rotaryStage6]) {
      const { axis, sim } = await axisRig(model({ stage: HOMED }));
      if ((await lacking(axis)).includes(name)) continue;
      expect([await axis.set(name, value), sim.settings.get(C.mode)]).toEqual([value, 128 + bit]);
      expect([await axis.set(name, !value), sim.settings.get(C.mode)]).toEqual([!value, 128]);
    }
  });

  it('do not write a stale "homed" back after a power cut', async () => {
    const { axis, sim, pause } = await axisRig();
    await axis.status();
    sim.powerCycle();
    await pause(500);
    await axis.set('knob', false);
    expect(await axis.get('homed')).toBe(false);
  });

  it('give speed and acceleration in the units of each firmware', async () => {
    for (const [model, speed, acceleration] of [
      [linearStage5, 2150, 18],
      [linearStage6, 33026, 33],
    ]) {
      const { axis, sim } = await axisRig(model());
      await axis.set('speed', 10);
      await axis.set('acceleration', 100);
      expect([sim.settings.get(C.speed), sim.settings.get(C.acceleration)]).toEqual([speed, acceleration]);
    }
  });

  it('give a current in percent only where that is known to hold', async () => {
    const { axis, sim } = await axisRig();
    expect([await axis.set('runCurrent', 25), sim.settings.get(C.runCurrent)]).toEqual([25, 40]);
    expect([await axis.set('holdCurrent', 0), sim.settings.get(C.holdCurrent)]).toEqual([0, 0]);
    await expect(axis.set('runCurrent', 150)).rejects.toMatchObject({ code: 'out-of-range' });
    for (const spec of [stage6(), linearStage5({ deviceId: 7152, stage: { fractionalCurrent: false } })]) {
      const readings = await (await axisRig(spec)).axis.properties();
      expect(readings.find(({ name }) => name === 'runCurrent')).toMatchObject({
        value: 60,
        unit: 'device units',
      });
    }
  });

  it('give the gentler of the two ramps of firmware 6', async () => {
    const { axis, sim } = await axisRig(stage6());
    sim.settings.write(C.deceleration, 33);
    expect((await axis.motion()).accelerationPerS2).toBeCloseTo(99.9, 1);
  });

  it.each([
    ['Binary firmware 5', 4152, 'My slider', { value: 100, unit: '%' }],
    ['Binary firmware 6', 20022, 'T-slot rig', { value: 60, unit: 'device units' }],
  ])(
    "give a current by the stage's id, whatever a product table calls it (%s)",
    async (kind, id, model, expected) => {
      const { axis } = await openStage(kind, { home: false, products: [{ id, model }] });
      expect((await axis.properties()).find(({ name }) => name === 'runCurrent')).toMatchObject(expected);
    },
  );

  it('say when they are locked, also when the device keeps its refusal to itself', async () => {
    const { axis } = await axisRig();
    await axis.set('locked', true);
    await expect(axis.set('speed', 5)).rejects.toMatchObject({ code: 'command-rejected', message: /locked/ });
    await axis.set('locked', false);
    await axis.set('autoReply', false);
    await axis.set('locked', true);
    await expect(axis.set('speed', 5)).rejects.toMatchObject({ code: 'write-unconfirmed' });
  });

  it('shift the travel with the home offset, below 0 on firmware 6', async () => {
    const { axis, sim } = await axisRig(stage6());
    await axis.set('messageIds', true);
    await axis.set('homeOffset', 10);
    await axis.home();
    expect((await axis.motion()).travel).toEqual([expect.closeTo(-10, 3), expect.closeTo(141.5, 3)]);
    expect(await axis.moveAbsolute(-4)).toBeCloseTo(-4, 3);
    expect(sim.stage.physicalAt()).toBeCloseTo(6, 3);
  });

  it('never show a position that message ids cut short', async () => {
    const { axis, line } = await axisRig(linearStage5({ stage: { travel: 5000 } }));
    await expect(axis.set('messageIds', true)).rejects.toMatchObject({ code: 'out-of-range' });
    await line.sendText('1 40 64');
    await expect(axis.position()).rejects.toThrow(/too long for message ids/);
    await axis.set('messageIds', false);
    expect(await axis.position()).toBeCloseTo(5000, 2);
  });

  it('leave no axis with a scale that may be wrong', async () => {
    const { axis, line, wire } = await axisRig();
    wire.replyFault = () => [];
    await expect(axis.set('resolution', 8)).rejects.toMatchObject({ code: 'reply-timeout' });
    wire.replyFault = undefined;
    await expect(axis.position()).rejects.toThrow(/Find the devices again/);
    expect((await line.device(1)).axis().resolution).toBe(8);
  });
});

describe('a move', () => {
  it('is not disturbed by tracking frames, which a listener can hear', async () => {
    const { axis, line } = await axisRig();
    await axis.set('moveTracking', true);
    const tracked = [];
    line.onReply(({ command, data }) => command === C.moveTracking && tracked.push(data));
    expect(await axis.moveAbsolute(15)).toBeCloseTo(15, 3);
    expect(tracked).toHaveLength(4);
  });

  it('ends with its reply, not at the next poll', async () => {
    const { axis, clock, sim } = await axisRig();
    await axis.moveAbsolute(5);
    expect(sim.stage.physicalAt(clock.nowMs() - 20)).toBeLessThan(4.99);
  });

  it('is still confirmed when its reply is lost', async () => {
    const { axis, wire, sim } = await axisRig();
    onceOn(wire, C.moveRelative, () => []);
    expect(await axis.moveRelative(5)).toBeCloseTo(5, 3);
    expect(heard(sim, C.moveRelative)).toBe(1);
  });

  it.each([0, 1, 2, 5])(
    'fails, unmoved and unrepeated, when byte %i of its command is lost',
    async (lost) => {
      const { axis, chain, sim } = await axisRig();
      chain.commandFault = (bytes) =>
        bytes[1] === C.moveRelative ? bytes.filter((_, at) => at !== lost) : bytes;
      await expect(axis.moveRelative(5, { wait: false })).rejects.toMatchObject({ code: 'move-failed' });
      expect(sim.heard.filter(({ command }) => command < 50)).toEqual([]);
      expect(await axis.position()).toBe(0);
    },
  );

  it('is not ended by the reply to the move before it', async () => {
    const { axis, wire, sim } = await axisRig();
    await axis.moveAbsolute(20);
    await axis.moveRelative(1, { wait: false });
    wire.heard.on(({ bytes }) => bytes[1] === C.moveRelative && wire.send(Uint8Array.of(1, 21, 9, 9, 0, 0)));
    expect(await axis.moveRelative(10)).toBeCloseTo(sim.stage.physicalAt(), 3);
    expect(sim.stage.physicalAt()).toBeGreaterThan(30);
  });

  it('is refused while a firmware 5 knob is off centre', async () => {
    const { axis, sim } = await axisRig();
    sim.stage.turnKnob(0.5);
    await expect(axis.moveAbsolute(5)).rejects.toThrow(/knob/);
    await expect(axis.stop()).rejects.toThrow(/Turn its knob to the centre/);
    expect(await axis.status()).toMatchObject({ moving: true, warnings: [{ flag: 'NC' }] });
    sim.stage.turnKnob(0);
    expect(await axis.waitUntilIdle()).toBeCloseTo(sim.stage.physicalAt(), 3);
  });

  it.each([
    ['a knob press', ({ sim }) => sim.stage.pressKnob(), 'move-interrupted'],
    ['a joystick', ({ chain }) => chain.deflectJoystick(1, 90000), 'move-interrupted'],
    ['a sagging supply', ({ sim }) => sim.stage.fail(14), 'device-fault'],
  ])('fails on %s', async (_, disturb, code) => {
    for (const start of [(axis) => axis.moveAbsolute(140), (axis) => axis.home()]) {
      const rig = await axisRig(linearStage6({ stage: { homed: true, startsAt: 70 } }));
      const position = await Promise.all([start(rig.axis), rig.pause(300).then(() => disturb(rig))]).catch(
        (error) => error,
      );
      expect(position).toMatchObject({ code });
    }
  });

  it('fails when the home sensor is not found, and the fault stays in view', async () => {
    const { axis, sim } = await axisRig(linearStage5());
    sim.stage.drive.homeSensorBroken = true;
    await expect(axis.home()).rejects.toMatchObject({ code: 'move-failed', message: /home sensor/ });
    expect((await axis.status()).warnings.map(({ flag }) => flag)).toEqual(['FE', 'WR']);
  });

  it('does not wait for ever on a stage that only claims to move', async () => {
    const { axis, sim } = await axisRig();
    await axis.moveAbsolute(100, { wait: false });
    sim.stage.drive.halt();
    await expect(axis.waitUntilIdle()).rejects.toThrow(/position stays the same/);
    sim.powerCycle();
  });

  it('is not even sent after a power cut, when it would go to the wrong place', async () => {
    const { axis, sim, pause } = await axisRig();
    await axis.moveAbsolute(50);
    sim.powerCycle();
    await pause(500);
    await expect(axis.moveAbsolute(140)).rejects.toMatchObject({ code: 'not-homed' });
    expect(sim.stage.physicalAt()).toBeCloseTo(50, 3);
  });

  it('at a constant speed that a power cut ends is reported', async () => {
    const { axis, sim, pause, failures } = await axisRig();
    await axis.home();
    await axis.moveAtSpeed(1);
    sim.powerCycle();
    await pause(3000);
    expect(failures).toMatchObject([{ code: 'not-homed' }]);
  });

  it('of an unhomed stage that runs into its sensor does not pass for an arrival', async () => {
    const { axis } = await axisRig(linearStage5({ stage: { startsAt: 5 } }));
    await expect(axis.moveRelative(-20)).rejects.toThrow(/came to rest at 0 mm/);
  });

  it('comes from below with anti-backlash', async () => {
    const { axis, sim, clock } = await axisRig(linearStage5({ stage: { homed: true, startsAt: 10 } }));
    await axis.set('antiBacklash', true);
    expect(await axis.moveAbsolute(5)).toBeCloseTo(5, 3);
    expect(sim.stage.physicalAt(clock.nowMs() - 45)).toBeLessThan(4.8);
  });
});

it('a parked stage keeps its position through a power cut, and firmware 5 cannot park', async () => {
  const { axis, sim, pause } = await axisRig(stage6());
  await axis.moveAbsolute(12);
  await axis.setParked(true);
  sim.powerCycle();
  await pause(500);
  expect(await axis.status()).toMatchObject({ parked: true, homed: true, position: expect.closeTo(12, 3) });
  await expect((await axisRig()).axis.setParked(true)).rejects.toMatchObject({ code: 'unsupported' });
});
