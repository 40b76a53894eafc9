import { describe, expect, it } from 'vitest';
import {
  joystick5,
  linearStage5,
  linearStage6,
  rotaryStage5,
} from '../../../main/simulator/zaber-binary/models';
import { BINARY_COMMANDS as C } from '../../../main/instruments/zaber/binary/command';
import { axisRig, binaryRig, heard, HOMED, onceOn } from './rig';

describe('detecting', () => {
  it('lists a mixed chain by number, with reads alone', async () => {
    const { line, chain } = binaryRig(
      joystick5(1),
      rotaryStage5({ address: 7 }),
      linearStage6({ address: 2, serialNumber: 4711 }),
    );
    const devices = await line.detect();
    expect(
      devices.map(({ address, identity, axes }) => [address, identity, axes.map((axis) => axis.unit)]),
    ).toEqual([
      [1, { productId: 3003, model: 'T-JOY3', firmware: '5.08' }, []],
      [2, { productId: 20022, model: 'A-LSQ150B', firmware: '6.25', serialNumber: '4711' }, ['mm']],
      [7, { productId: 564, model: 'T-RS60C', firmware: '5.23' }, ['deg']],
    ]);
    const commands = new Set(chain.devices.flatMap((device) => device.heard.map(({ command }) => command)));
    expect([...commands].sort()).toEqual([50, 51, 53, 63]);
    expect(await line.device(7)).toBe(devices[2]);
    expect(() => devices[0].axis()).toThrow(/T-JOY3 \(device 1\) has no axes/);
  });

  it('finds nothing on an empty line, even if the adapter echoes', async () => {
    const { line, wire } = binaryRig();
    wire.echo = true;
    expect(await line.detect()).toEqual([]);
    await expect(line.device(3)).rejects.toMatchObject({
      code: 'reply-timeout',
      message: /device 3 on test line/,
    });
  });

  it('takes the scale of a controller from the stage on it', async () => {
    const { axis, device } = await axisRig(linearStage6({ deviceId: 30111, stage: { peripheralId: 40022 } }));
    expect([device.identity.model, axis.product.model, axis.unit]).toEqual(['A-MCA', 'LSQ150B-T3', 'mm']);
  });

  it('does not take a doubled reply for a second device', async () => {
    const { line, wire } = binaryRig(linearStage5());
    onceOn(wire, C.returnId, (bytes) => [{ bytes }, { bytes }]);
    expect(await line.detect()).toHaveLength(1);
  });

  it('refuses two devices with one number until the line is renumbered', async () => {
    const { line } = binaryRig(linearStage5(), rotaryStage5());
    await expect(line.detect()).rejects.toMatchObject({ code: 'address-conflict' });
    await expect(line.device(1)).rejects.toMatchObject({ code: 'address-conflict' });
    const devices = await line.renumber();
    expect(devices.map(({ address, identity }) => `${address} ${identity.model}`)).toEqual([
      '1 T-LSR150B',
      '2 T-RS60C',
    ]);
  });
});

describe('renumbering', () => {
  it('keeps an old axis object from driving the stage that now has its number', async () => {
    const { line, axis, chain } = await axisRig(
      linearStage5({ address: 2, stage: HOMED }),
      rotaryStage5({ stage: HOMED }),
    );
    await line.renumber();
    await expect(axis.moveAbsolute(5)).rejects.toMatchObject({ code: 'wrong-device' });
    expect(chain.devices.map((sim) => heard(sim, C.moveAbsolute))).toEqual([0, 0]);
  });

  it('sends nothing meanwhile, not even a stop', async () => {
    const { line, wire, pause } = binaryRig(linearStage5());
    const times = [];
    wire.heard.on(({ bytes, startMs }) => times.push([bytes[1], startMs]));
    await Promise.all([line.renumber(), pause(200).then(() => line.stopAll())]);
    const at = times.findIndex(([command]) => command === C.renumber);
    expect(times[at + 1][1] - times[at][1]).toBeGreaterThan(1000);
    expect(times.slice(at).map(([command]) => command)).toContain(C.stop);
  });

  it('gives one device a number of its own', async () => {
    const { line } = binaryRig(linearStage5());
    expect(await line.send({ address: 1, command: C.renumber, data: 42 })).toEqual({
      address: 42,
      command: 2,
      data: 4152,
    });
  });
});

describe('raw commands', () => {
  it('get their own replies, out of order', async () => {
    const { line } = binaryRig(linearStage6({ stage: HOMED }));
    const replies = await Promise.all([
      line.send({ address: 1, command: C.moveAbsolute, data: 100000 }),
      line.send({ address: 1, command: C.returnStatus }),
      line.send({ address: 1, command: C.returnSetting, data: C.resolution }),
      line.send({ address: 1, command: C.echo, data: 2 ** 30 }),
    ]);
    expect(replies.map(({ command, data }) => [command, data])).toEqual([
      [20, 100000],
      [54, 20],
      [37, 64],
      [55, 2 ** 30],
    ]);
  });

  it('reject when refused, with the code', async () => {
    const { line } = binaryRig(linearStage5());
    await expect(line.send({ address: 1, command: C.park, data: 1 })).rejects.toMatchObject({
      code: 'unsupported',
      details: { command: 65, errorCode: 64 },
    });
    await expect(line.send({ address: 0, command: C.home })).rejects.toMatchObject({ code: 'out-of-range' });
  });

  it('reach the holders of an alias, and wait for the slowest', async () => {
    const specs = [1, 2, 3].map((address) => linearStage5({ address, stage: { startsAt: address * 20 } }));
    const { line, chain } = binaryRig(...specs);
    for (const address of [1, 3]) await (await line.device(address)).axis().set('alias', 99);
    const replies = await line.broadcast({ address: 99, command: C.home });
    expect(replies.map(({ address, data }) => [address, data])).toEqual([
      [1, 0],
      [3, 0],
    ]);
    expect(chain.devices.map((sim) => Math.round(sim.stage.physicalAt()))).toEqual([0, 40, 0]);
  });

  it('read a negative number from a device with message ids that was never met', async () => {
    const { line, sim } = binaryRig(linearStage6());
    sim.settings.write(C.homeOffset, 500);
    sim.settings.write(C.messageIds, 1);
    expect(await line.sendText('0 53 106')).toEqual(['device 1: min position -500']);
  });

  it('can be typed, and show in the wire log', async () => {
    const { line, log } = binaryRig(linearStage5());
    expect(await line.sendText('1 55 300')).toEqual(['device 1: echo 300']);
    expect(await line.sendText('1 20 -1')).toEqual([
      expect.stringMatching(/error 20, the target is outside/),
    ]);
    expect(log.entries().slice(0, 2)).toMatchObject([
      { direction: 'sent', raw: '1 55 44 1 0 0', meaning: 'device 1: echo 300' },
      { direction: 'received', raw: '1 55 44 1 0 0' },
    ]);
  });

  it('that change the resolution or the reply format leave positions right', async () => {
    const { line, axis, sim } = await axisRig();
    await line.sendText('0 37 16');
    await line.sendText(`1 40 ${128 + 64}`);
    await axis.moveAbsolute(20);
    expect(await axis.moveRelative(-5)).toBeCloseTo(15, 2);
    expect(sim.stage.physicalAt()).toBeCloseTo(15, 2);
  });
});

describe('stopping', () => {
  it('goes on the wire at once, even while a dead device holds the line', async () => {
    const { line, axis, wire, clock, sim, pause } = await axisRig();
    await axis.moveAbsolute(100, { wait: false });
    const queued = [
      line.device(9),
      ...Array.from({ length: 200 }, (_, at) => line.send({ address: 1, command: 20, data: at })),
    ];
    const outcomes = Promise.allSettled(queued);
    await pause(20);
    const askedMs = clock.nowMs();
    let sentMs;
    wire.heard.on(({ bytes, startMs }) => bytes[1] === C.stop && (sentMs = startMs));
    await line.stopAll();
    expect(sentMs).toBe(askedMs);
    expect((await outcomes).every(({ status }) => status === 'rejected')).toBe(true);
    expect([heard(sim, C.moveAbsolute), heard(sim, C.stop), sim.stage.isMoving]).toEqual([1, 1, false]);
  });

  it('reaches devices that were never identified, once however often it is asked', async () => {
    const { line, chain, sim, pause } = binaryRig(linearStage6({ stage: HOMED }));
    chain.deflectJoystick(1, 5000);
    await Promise.all(Array.from({ length: 100 }, () => line.stopAll()));
    await pause(100);
    expect([sim.stage.isMoving, heard(sim, C.stop)]).toEqual([false, 1]);
  });

  it('says so when the stop was lost, and does not send it again', async () => {
    const { axis, chain, sim } = await axisRig();
    await axis.moveAtSpeed(5);
    let stops = 0;
    chain.commandFault = (bytes) => (bytes[1] === C.stop && ++stops ? bytes.slice(1) : bytes);
    await expect(axis.stop()).rejects.toMatchObject({ code: 'write-unconfirmed', message: /still moving/ });
    expect([stops, sim.stage.isMoving]).toEqual([1, true]);
    sim.powerCycle();
  });
});

it('firmware 5 is not asked to speak ASCII, and nor is the rest of its line', async () => {
  const { line, chain } = binaryRig(linearStage6(), linearStage5({ address: 2 }));
  await expect(line.switchProtocol()).rejects.toMatchObject({ code: 'unsupported', message: /5\.23/ });
  expect(chain.devices.map((sim) => heard(sim, C.convertToAscii))).toEqual([0, 0]);
});

it.each([{ deviceId: 20023 }, { serialNumber: 99 }])(
  'a stage swapped for one with %j is noticed',
  async (other) => {
    const { line, device, axis, sim } = await axisRig(linearStage6());
    sim.settings.write(C.resolution, 32);
    await device.confirmIdentity();
    expect(axis.resolution).toBe(32);
    Object.assign(sim.spec, other);
    await expect(device.confirmIdentity()).rejects.toMatchObject({ code: 'wrong-device' });
    await expect(axis.home()).rejects.toMatchObject({ code: 'wrong-device' });
    await axis.stop().catch(() => undefined);
    expect(heard(sim, C.stop)).toBe(1);
    expect(await line.device(1)).not.toBe(device);
  },
);
