import { describe, expect, it } from 'vitest';
import { linearStage } from '../../../main/simulator/zaber-ascii/models';
import { homed, rig } from './support';

describe('a simulated ASCII device', () => {
  it.each([
    ['7.38', 'home 5', 'BADDATA'],
    ['7.38', 'stop now', 'BADDATA'],
    ['7.38', 'get pos 1', 'BADDATA'],
    ['7.38', 'set maxspeed 1 000', 'BADDATA'],
    ['7.26', 'get limit.home.offset', 'BADCOMMAND'],
    ['7.05', 'trigger show', 'BADCOMMAND'],
  ])('with firmware %s refuses "%s"', async (firmware, text, reason) => {
    const { line } = rig(homed(linearStage({ firmware })));
    expect(await line.send({ address: 1, text }, { allowRejection: true })).toMatchObject({
      accepted: false,
      data: reason,
    });
  });

  it.each([
    ['6.32', '02 WH WM'],
    ['7.38', '02 WM WH'],
  ])('with firmware %s ranks its flags as %s', async (firmware, data) => {
    const { line, sim } = rig(linearStage({ firmware }));
    await line.send({ address: 1, text: 'set pos 0' });
    sim.axes[0].push(1);
    expect(await line.send({ address: 1, text: 'warnings' })).toMatchObject({ data });
  });

  it('takes a number as given when it alone is renumbered, and counts on from it when all are', async () => {
    const { line, chain } = rig(linearStage(), linearStage({ address: 2 }));
    const addresses = () => chain.devices.map(({ address }) => address);
    await line.send({ address: 2, text: 'renumber 7' });
    expect(addresses()).toEqual([1, 7]);
    await line.broadcast('renumber 4');
    expect(addresses()).toEqual([4, 5]);
  });
});
