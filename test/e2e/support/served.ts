import { writeFileSync } from 'node:fs';
import type { AlarmConfig } from '../../../shared/bench/io-config';
import { serveDemo } from '../../support/served-demo';
import { test as base } from './app';

const VALVE_RELAY = 3;

async function serve(dir: string) {
  // Windows has no pseudo-terminals.
  const demo = await serveDemo(dir, { pty: process.platform !== 'win32' });
  return {
    ...demo,
    valveIsOpen: () => demo.world.relays.output(VALVE_RELAY),
    /** Call it before the app starts. */
    setAlarm(channel: string, alarm: AlarmConfig) {
      const inputs = demo.config.inputs.map((input) =>
        input.name === channel ? { ...input, alarm } : input,
      );
      writeFileSync(demo.benchFile, JSON.stringify({ ...demo.config, inputs }));
    },
  };
}

/** Adds `served`: the demo bench outside the app, where a test can see it and break it. Name it before `launch`, so that it outlives the app. */
export const test = base.extend<{ served: Awaited<ReturnType<typeof serve>> }>({
  async served({ tempDir }, use) {
    const served = await serve(tempDir);
    await use(served);
    await served.close();
  },
});
