import { throwIfAborted } from '../../shared/errors';
import { parseEndpoint } from './endpoint';
import { openSerial } from './serial';
import type { SerialSettings } from './serial-settings';
import { openTcp } from './tcp';
import type { Transport } from './transport';
import { openUdp } from './udp';

export interface OpenOptions extends SerialSettings {
  /** 9600 for a serial port unless given. On the network, the rate of the serial line at the far end. */
  baud?: number;
  signal?: AbortSignal;
}

/** Opens a port name, `tcp://host:port` or `udp://host:port`, and sends nothing. */
export async function openTransport(
  endpoint: string,
  { baud, signal, ...settings }: OpenOptions = {},
): Promise<Transport> {
  throwIfAborted(signal);
  const parsed = parseEndpoint(endpoint);
  if (parsed.kind === 'serial') return openSerial(parsed.path, baud ?? 9600, settings, signal);
  const target = { name: endpoint, host: parsed.host, port: parsed.port, baud, signal };
  return parsed.kind === 'tcp' ? openTcp(target) : openUdp(target);
}
