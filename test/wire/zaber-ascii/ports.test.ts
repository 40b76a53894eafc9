import { describe, expect, it } from 'vitest';
import { systemClock } from '../../../main/clock';
import { SimulatedWire } from '../../../main/simulator/wire';
import { createDemoAsciiLine } from '../../../main/simulator/zaber-ascii/demo-line';
import { AsciiLine } from '../../../main/instruments/zaber/ascii/line';
import { AxisGroup } from '../../../main/instruments/motion/group';
import { closeAfterTest, onPty, onTcp, overPty } from '../../support/wires';
import { expectEveryFrameOnce, expectNothingArmed, microscope } from '../../unit/imaging/support';
import { preset } from '../../unit/scan/models';
import { failsWith } from '../../unit/zaber-ascii/support';

async function demoLine(serve, options = {}) {
  const wire = new SimulatedWire('stage', systemClock, 115200);
  const sim = createDemoAsciiLine(wire);
  const served = await serve(wire);
  return { sim, wire, served, line: closeAfterTest(await AsciiLine.open(served.endpoint, options)) };
}

describe('Zaber ASCII through real ports', () => {
  it.each([
    ['a pseudo-terminal', onPty],
    ['TCP', onTcp],
  ])('homes and moves X and Y over %s, with replies in fragments', async (_, serve) => {
    const { line, sim, wire } = await demoLine(serve);
    wire.replyFault = (reply) =>
      [reply.slice(0, 5), reply.slice(5, -1), reply.slice(-1)].map((bytes) => ({ bytes }));
    const xy = new AxisGroup((await line.device(1)).axes);
    await xy.home();
    expect(await xy.moveAbsolute([14.38, 11.24])).toEqual([14.38, 11.24]);
    expect([sim.x.physicalAt(), sim.y.physicalAt()]).toEqual([
      expect.closeTo(14.38, 6),
      expect.closeTo(11.24, 6),
    ]);
  });

  it('finds nothing at the wrong baud rate', async () => {
    const { line, sim } = await demoLine(onPty, { baud: 9600 });
    expect(await line.detect()).toEqual([]);
    expect(sim.stage.heard).toEqual([]);
  });

  it('fails a move when the adapter is pulled', async () => {
    const { line, served } = await demoLine(onPty);
    const x = (await line.device(1)).axis(1);
    await x.moveAbsolute(50, { speedPerS: 0.5, wait: false });
    await Promise.all([failsWith(x.waitUntilIdle(), 'line-closed'), served.close()]);
  });

  it('runs a stop-and-shoot scan with a focus map', async () => {
    const rig = await microscope({}, overPty, systemClock);
    const plan = await rig.plan(preset('area_coverslip', { areaMm: [5, 5], exposureUs: 5000 }), {
      focusMap: true,
    });
    await rig.run(plan);
    expectEveryFrameOnce(rig, plan);
    expectNothingArmed(rig);
  });
});
