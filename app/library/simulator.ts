import { systemClock } from '../../main/clock';
import { DemoWorld } from '../../main/simulator/demo-bench';
import { withSpareLines } from '../../main/simulator/demo-config';
import { serveDemoWorld, SERVERS } from '../../main/simulator/serve-demo';
import type { LineProtocol } from '../../shared/bench/protocols';

export interface Simulator extends AsyncDisposable {
  /** Where each line is served, and at what rate. */
  readonly lines: Record<Exclude<LineProtocol, 'modbus-tcp'>, { endpoint: string; baud: number | undefined }>;
  /** The contents of a bench file that names those endpoints, for `openBench`. */
  readonly bench: object;
  close(): Promise<void>;
}

/** Serves the demo bench on loopback, or on pseudo-terminals (which need socat). Its stages start unhomed. */
export async function simulate({ over = 'tcp' }: { over?: 'tcp' | 'udp' | 'pty' } = {}): Promise<Simulator> {
  const world = new DemoWorld(systemClock);
  const { config, close } = await serveDemoWorld(world, SERVERS[over], withSpareLines(world.config));
  const entries = config.lines.map(({ protocol, endpoint, baud }) => [protocol, { endpoint, baud }] as const);
  const lines = Object.fromEntries(entries) as Simulator['lines'];
  return { lines, bench: config, close, [Symbol.asyncDispose]: close };
}
