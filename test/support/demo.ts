import { openDemoBench } from '../../main/bench/demo';
import { VirtualClock } from '../../main/simulator/virtual-clock';
import { serveDemo } from './served-demo';
import { tempDir } from './temp';
import { closeAfterTest } from './wires';

/** The demo bench in memory on a virtual clock, closed when the test ends. */
export async function virtualDemo() {
  const clock = new VirtualClock();
  const { bench, world } = await openDemoBench({ clock });
  return { bench: closeAfterTest(bench), world, clock };
}

/** The demo bench on pseudo-terminals (or TCP) in real time, until the test ends: `{ world, config, benchFile }`. */
export async function servedDemo({ pty = true } = {}) {
  return closeAfterTest(await serveDemo(tempDir(), { pty }));
}
