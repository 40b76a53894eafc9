import { BenchlineError } from '../../shared/errors';
import type { PortSystem } from '../transport/port-system';
import type { SimulatedWire } from './wire';

/** Ports that lead to these wires, by name, and to nothing real. */
export function simulatedPorts(wires: readonly SimulatedWire[]): PortSystem {
  return {
    list: async () => wires.map(({ name }) => ({ path: name, description: 'Simulated' })),
    async open(endpoint, { baud }) {
      const wire = wires.find(({ name }) => name === endpoint);
      if (wire) return wire.connect(baud);
      const message = `A simulated bench has no port ${endpoint}. Open your own bench to use real devices.`;
      throw new BenchlineError('port-missing', message, { endpoint });
    },
  };
}
