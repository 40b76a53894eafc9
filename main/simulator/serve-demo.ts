import type { BenchConfig } from '../../shared/bench/config';
import type { DemoWorld } from './demo-bench';
import { servePty } from './serve-pty';
import { serveTcp, type ServedWire } from './serve-tcp';
import { serveUdp } from './serve-udp';
import type { SimulatedWire } from './wire';

export const SERVERS = { tcp: serveTcp, udp: serveUdp, pty: servePty };

export interface ServedDemo {
  /** The demo bench, with the endpoints that it is served on. */
  config: BenchConfig;
  close(): Promise<void>;
}

export async function serveDemoWorld(
  world: DemoWorld,
  serve: (wire: SimulatedWire) => Promise<ServedWire>,
  config: BenchConfig = world.config,
): Promise<ServedDemo> {
  const served = new Map<string, ServedWire>();
  const close = async (): Promise<void> =>
    void (await Promise.all([...served.values()].map((wire) => wire.close())));
  try {
    const wires = Object.values(world.wires).filter(({ name }) =>
      config.lines.some(({ endpoint }) => endpoint === name),
    );
    for (const wire of wires) served.set(wire.name, await serve(wire));
  } catch (error) {
    await close();
    throw error;
  }
  const lines = config.lines.map((line) => ({
    ...line,
    endpoint: served.get(line.endpoint)?.endpoint ?? '',
  }));
  return { config: { ...config, lines }, close };
}
