import { join } from 'node:path';
import { systemClock } from '../../main/clock';
import { writeJsonFile } from '../../main/files/json-file';
import { createDemoWorld } from '../../main/simulator/demo-bench';
import { serveDemoWorld } from '../../main/simulator/serve-demo';

/** Serves the demo bench and writes its bench file into `dir`. Free of vitest, so Playwright specs can use it. */
export async function serveDemo(dir: string, { pty = true, clock = systemClock } = {}) {
  const world = createDemoWorld(clock);
  const served = await serveDemoWorld(world, pty ? 'pty' : 'tcp');
  const benchFile = join(dir, 'served-bench.json');
  await writeJsonFile(benchFile, served.config);
  return { ...served, world, benchFile };
}
