import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { systemClock } from '../../main/clock';
import { writeJsonFile } from '../../main/files/json-file';
import { DemoWorld } from '../../main/simulator/demo-bench';
import { serveDemoWorld } from '../../main/simulator/serve-demo';
import { servePty } from '../../main/simulator/serve-pty';
import { serveTcp } from '../../main/simulator/serve-tcp';

/** Under a name of its own, so that a bench which retries a pulled cable never opens another test's terminal. */
export const servePtyIn = (dir: string, wire) => servePty(wire, join(dir, `tty-${randomUUID().slice(0, 4)}`));

/** Serves the demo bench and writes its bench file into `dir`. Free of vitest, so Playwright specs can use it. */
export async function serveDemo(dir: string, { pty = true, clock = systemClock } = {}) {
  const world = new DemoWorld(clock);
  const served = await serveDemoWorld(world, pty ? (wire) => servePtyIn(dir, wire) : serveTcp);
  const benchFile = join(dir, 'served-bench.json');
  await writeJsonFile(benchFile, served.config);
  return { ...served, world, benchFile };
}
