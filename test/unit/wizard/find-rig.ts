import { seededRandom } from '../../../main/simulator/random';
import { virtualDemo } from '../../support/demo';

/** The demo bench, homed. `sees` replaces what its photodiode reads, by where the stage physically is. */
export async function findRig() {
  const demo = await virtualDemo();
  const { bench, world, clock } = demo;
  await bench.axes.home(['x', 'y', 'focus']);
  const placeAt = (atMs) => ['x', 'y', 'focus'].map((axis) => world.ascii[axis].physicalAt(atMs));
  return {
    ...demo,
    whereMm: () => placeAt(clock.nowMs()),
    goTo: (...placesMm) =>
      bench.axes.move(placesMm.map((position, index) => ({ axis: ['x', 'y', 'focus'][index], position }))),
    sees(volts, { noiseV = 0, seed = 1 } = {}) {
      const random = seededRandom(seed);
      const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
      world.voltages.setSource(0, (atMs) => volts(...placeAt(atMs), atMs) + noiseV * normal());
    },
  };
}
