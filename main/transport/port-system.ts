import type { PortInfo } from '../../shared/bench/port-info';
import { BenchlineError } from '../../shared/errors';
import { openTransport, type OpenOptions } from './open';
import { listPorts } from './ports';
import type { Transport } from './transport';

/** Where ports come from: this computer, or a simulated world. */
export interface PortSystem {
  list(): Promise<PortInfo[]>;
  open(endpoint: string, options: OpenOptions): Promise<Transport>;
}

export const systemPorts: PortSystem = { list: listPorts, open: openTransport };

/** The name that a saved adapter has now. */
export async function locatePort(
  ports: PortSystem,
  endpoint: string,
  serialNumber?: string,
): Promise<string> {
  if (!serialNumber) return endpoint;
  const present = await ports.list();
  const [match, ...others] = present.filter((port) => port.serialNumber === serialNumber);
  const holder = present.find((port) => port.path === endpoint);
  if (holder?.serialNumber === serialNumber) return endpoint;
  if (match && others.length === 0) return match.path;
  if (!match && !holder?.serialNumber) return endpoint;
  const cause = match
    ? `Several ports have the serial number ${serialNumber}, and none is ${endpoint}.`
    : `${endpoint} is now another adapter, and the saved one (${serialNumber}) is not plugged in.`;
  throw new BenchlineError(
    'port-missing',
    `${cause} Plug the adapter in as before, or choose the line's port again.`,
    {
      endpoint,
    },
  );
}
