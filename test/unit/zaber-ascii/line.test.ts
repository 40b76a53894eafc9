import { describe, expect, it } from 'vitest';
import { sleep } from '../../../main/clock';
import {
  controller,
  joystick,
  linearStage,
  rotaryStage,
  xyStage,
} from '../../../main/simulator/zaber-ascii/models';
import { bytes, failsWith, homed, loseReplies, rig, text } from './support';

describe('finding ASCII devices', () => {
  it('lists a mixed chain in order of address, with reads only', async () => {
    const { line, chain } = rig(
      xyStage(),
      controller({ address: 2 }),
      rotaryStage({ address: 5 }),
      joystick({ address: 9 }),
    );
    const devices = await line.detect();
    expect(
      devices.map(({ address, identity, axes }) => [
        address,
        identity.firmware,
        axes.map(({ unit }) => unit),
      ]),
    ).toEqual([
      [1, '7.38', ['mm', 'mm']],
      [2, '6.32', ['mm', 'mm']],
      [5, '6.32', ['deg']],
      [9, '6.32', []],
    ]);
    expect(devices[1].axis(2)).toMatchObject({ productId: 44112, microstep: 0.00015625 });
    expect(
      chain.devices.flatMap(({ heard }) => heard).filter((command) => !command.startsWith('get ')),
    ).toEqual([]);
    expect(await line.device(2)).toBe(devices[1]);
  });

  it('finds nothing on a silent line, within a second or so', async () => {
    const { line, clock } = rig();
    expect(await line.detect()).toEqual([]);
    expect(clock.nowMs()).toBeLessThan(1100);
    await failsWith(line.device(4), 'reply-timeout', /device 4 on stage.*power/);
  });

  it('copes with firmware that lacks the old names, and with one that has no serial number', async () => {
    const { line, sim } = rig(xyStage({ firmware: '7.10' }), linearStage({ address: 2, firmware: '6.06' }));
    sim.lacks = /deviceid|peripheralid/;
    expect((await line.detect()).map(({ identity }) => identity)).toMatchObject([
      { productId: 50998, firmware: '7.10', serialNumber: '70001' },
      { productId: 50033, firmware: '6.06', serialNumber: undefined },
    ]);
  });

  it('leaves an unknown product in native units', async () => {
    const { line } = rig(linearStage({ deviceId: 59999 }));
    expect((await line.device(1)).axis()).toMatchObject({ unit: 'native', microstep: 1 });
  });

  it('refuses two devices with one address until they are renumbered', async () => {
    const { line } = rig(xyStage(), linearStage({ serialNumber: 5 }));
    await failsWith(line.detect(), 'address-conflict', /number 1/);
    await failsWith(line.device(1), 'address-conflict');
    expect((await line.renumber()).map(({ identity }) => identity.productId)).toEqual([50998, 50033]);
  });

  it('does not take a doubled reply for a conflict', async () => {
    const { line, wire } = rig(xyStage());
    wire.replyFault = (reply) => [{ bytes: reply }, { bytes: reply }];
    expect(await line.detect()).toHaveLength(1);
  });

  it('notices another stage, or another peripheral, at the same address', async () => {
    const { line, sim, chain } = rig(linearStage(), controller({ address: 2 }));
    const [stage, box] = await line.detect();
    await Promise.all([stage.confirmIdentity(), box.confirmIdentity()]);
    sim.silent = true;
    chain.add(rotaryStage({ serialNumber: 5 }));
    await failsWith(stage.confirmIdentity(), 'wrong-device', /X-LSM100A.*replaced/);
    await failsWith(stage.axis().position(), 'wrong-device');
    expect((await line.device(1)).axis().unit).toBe('deg');
    chain.devices[1].axes[1].settings.get('peripheralid').value = 46047;
    await failsWith(box.confirmIdentity(), 'wrong-device');
  });

  it('retires the devices that it handed out when an address changes', async () => {
    const { line, sim } = rig(linearStage(), rotaryStage({ address: 2 }));
    const old = await line.device(2);
    await line.sendText('/2 set comm.address 3');
    await line.sendText('/1 set comm.address 2');
    await failsWith(old.axis().home(), 'wrong-device', /Find the devices again/);
    await failsWith(old.send('home'), 'wrong-device');
    expect(sim.axes[0].isMoving).toBe(false);
  });
});

describe('an ASCII line', () => {
  it('turns a rejection into an error with its reason', async () => {
    const { line } = rig(xyStage());
    await expect(line.send({ address: 1, axis: 1, text: 'io info' })).rejects.toMatchObject({
      code: 'command-rejected',
      details: { reason: 'DEVICEONLY', sent: 'io info' },
    });
    expect(await line.sendText('/1 fly')).toEqual(['@01 0 RJ IDLE WR BADCOMMAND']);
  });

  it.each([0, 1, 2])('splits a long command and joins its reply, with comm.checksum %i', async (mode) => {
    const { line } = rig(xyStage());
    await line.sendText('/1 set comm.checksum 1');
    await line.sendText(`/1 set comm.checksum ${mode}`);
    const words = Array.from({ length: 20 }, (_, index) => `word${index}word`).join(' ');
    expect((await line.send({ address: 1, text: `tools echo ${words}` })).data).toBe(words);
  });

  it('refuses a long command that old firmware could not join', async () => {
    const { line } = rig(linearStage());
    await line.device(1);
    await expect(line.sendText(`/1 tools echo ${'word '.repeat(20)}`)).rejects.toThrow(/older than 7\.26/);
  });

  it('collects info lines', async () => {
    const { line } = rig(xyStage());
    for (const command of ['setup store 1 2', 'line rel 5 0', 'setup disable'])
      await line.sendText(`/1 stream 1 ${command}`);
    expect(await line.sendText('/1 stream buffer 1 print')).toEqual([
      '@01 0 OK IDLE WR 0',
      '#01 0 setup store 1 2',
      '#01 0 line rel 5 0',
      '#01 0 setup disable',
    ]);
  });

  it('passes on alerts, and is not upset by one that it cannot read', async () => {
    const { line, wire } = rig(homed(xyStage()));
    const alerts = [];
    line.onAlert((alert) => alerts.push(alert));
    await line.sendText('/1 set comm.alert 1');
    wire.send(bytes('!what?\r\n'));
    await (await line.device(1)).axis(2).moveAbsolute(40);
    expect(alerts).toEqual([{ address: 1, axis: 2, busy: false, flag: undefined, data: '' }]);
  });

  it('keeps one command in flight, however many calls there are', async () => {
    const { line, wire, transport } = rig(xyStage());
    let [inFlight, most] = [0, 0];
    wire.heard.on(() => (most = Math.max(most, ++inFlight)));
    transport.received.on(() => inFlight--);
    const replies = await Promise.all(
      Array.from({ length: 300 }, (_, n) => line.send({ address: 1, text: `tools echo ${n}` })),
    );
    expect(replies.every(({ data }, n) => data === String(n))).toBe(true);
    expect(most).toBe(1);
  });

  it('puts Stop all on the wire at once, even while it waits for a dead device, and drops queued moves', async () => {
    const { line, wire, clock, sim } = rig(homed(xyStage()));
    const x = (await line.device(1)).axis(1);
    await x.moveAtSpeed(5);
    const queued = Promise.allSettled([
      line.send({ address: 7, text: 'home' }),
      x.moveAbsolute(120),
      line.send({ address: 1, axis: 2, text: 'move abs 5' }),
      ...Array.from({ length: 50 }, () => x.position()),
    ]);
    await sleep(clock, 10);
    const askedMs = clock.nowMs();
    let heardMs;
    wire.heard.on((heard) => text(heard.bytes).includes('stop') && (heardMs = heard.endMs));
    sim.heard.length = 0;
    await line.stopAll();
    expect(heardMs - askedMs).toBeLessThan(2);
    expect((await queued).slice(1, 3).map(({ reason }) => reason.code)).toEqual([
      'move-interrupted',
      'move-interrupted',
    ]);
    expect(sim.heard.filter((command) => !command.startsWith('get'))).toEqual(['stop']);
    expect(sim.axes[0].isMoving).toBe(false);
  });

  it('names the device that did not confirm Stop all, and never repeats a stop', async () => {
    const { line, chain, wire } = rig(xyStage(), linearStage({ address: 2 }), joystick({ address: 3 }));
    const [stage] = await line.detect();
    chain.devices[1].silent = true;
    await failsWith(line.stopAll(), 'reply-timeout', /X-LSM100A \(device 2\)/);
    loseReplies(wire, /stop/);
    await failsWith(stage.axis(1).stop(), 'reply-timeout');
    expect(chain.devices[0].heard.filter((command) => command === 'stop')).toHaveLength(2);
  });

  it('lets no later move overtake a stop that is waiting its turn', async () => {
    const { line } = rig(homed(xyStage()));
    const [x, y] = (await line.device(1)).axes;
    const [, , reached] = await Promise.all([x.stop(), y.stop(), y.moveAbsolute(80)]);
    expect(reached).toBe(80);
  });

  it('fails every pending call when it is closed or its cable is pulled', async () => {
    const { line, wire, clock } = rig(homed(xyStage()));
    const x = (await line.device(1)).axis(1);
    clock.after(20, () => wire.unplug());
    const results = await Promise.allSettled([
      x.moveAbsolute(120),
      line.device(5),
      x.position().then(() => x.waitUntilIdle()),
    ]);
    expect(results.map(({ reason }) => reason.code)).toEqual(['line-closed', 'line-closed', 'line-closed']);
    await failsWith(line.stopAll(), 'line-closed');
  });

  it('resets a device and waits for it, and restores its defaults', async () => {
    const { line } = rig(homed(linearStage()));
    const device = await line.device(1);
    await device.axis().set('resolution', 32);
    await device.restoreDefaults();
    expect(device.axis().resolution).toBe(64);
    await device.axis().home();
    await device.reset();
    expect((await device.axis().status()).homed).toBe(false);
  });

  it('switches to Binary, and names a device that cannot', async () => {
    const { line, sim } = rig(linearStage(), xyStage({ address: 2 }));
    const rates = [];
    sim.switched.on((baud) => rates.push(baud));
    await failsWith(line.switchProtocol({ address: 2 }), 'unsupported', /device 2 cannot speak/);
    expect(await line.switchProtocol({ address: 1 })).toEqual({ protocol: 'zaber-binary', baud: 9600 });
    expect(rates).toEqual([9600]);
  });
});

describe("a device's inputs and outputs", () => {
  it('are counted, read and written', async () => {
    const { line, sim } = rig(
      controller({ io: { ao: 1, ai: 2, do: 3, di: 4 } }),
      linearStage({ address: 2 }),
    );
    const [{ io }, plain] = await line.detect();
    expect(await io.counts()).toEqual({
      analogOutputs: 1,
      analogInputs: 2,
      digitalOutputs: 3,
      digitalInputs: 4,
    });
    expect((await plain.io.counts()).digitalOutputs).toBe(0);
    sim.io.drive('ai', 2, 7.5);
    sim.io.drive('di', 4, 1);
    await io.setDigitalOutput(3, true);
    await io.setAnalogOutputVolts(1, 2.25);
    const values = [
      io.analogInputVolts(2),
      io.digitalInput(4),
      io.digitalInput(1),
      io.digitalOutput(3),
      io.analogOutputVolts(1),
    ];
    expect(await Promise.all(values)).toEqual([7.5, true, false, true, 2.25]);
    await failsWith(io.pulseDigitalOutput(1, 5), 'unsupported', /7.37/);
  });

  it('give a pulse that the device times', async () => {
    const { line, sim, chain, clock } = rig(xyStage());
    const edgesMs = [];
    sim.io.changed.on(() => edgesMs.push(chain.time.nowMs));
    await (await line.device(1)).io.pulseDigitalOutput(2, 12.5);
    await sleep(clock, 50);
    expect(edgesMs[1] - edgesMs[0]).toBeCloseTo(12.5, 6);
  });
});
