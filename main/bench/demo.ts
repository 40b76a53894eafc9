import { systemClock, type Clock } from '../clock';
import { DemoWorld } from '../simulator/demo-bench';
import { simulatedPorts } from '../simulator/simulated-ports';
import { Bench, type BenchOptions } from './bench';

export function demoOptions(world: DemoWorld): BenchOptions {
  return { clock: world.clock, ports: simulatedPorts(Object.values(world.wires)), simulated: true };
}

/** The demo bench, in memory, behind the same drivers as hardware. Its stages start unhomed. */
export async function openDemoBench({ clock = systemClock }: { clock?: Clock } = {}): Promise<{
  bench: Bench;
  world: DemoWorld;
}> {
  const world = new DemoWorld(clock);
  return { world, bench: await Bench.open(world.config, demoOptions(world)) };
}
