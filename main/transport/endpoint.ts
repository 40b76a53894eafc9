import { BenchlineError } from '../../shared/errors';

export type Endpoint = { kind: 'serial'; path: string } | { kind: 'tcp' | 'udp'; host: string; port: number };

const NETWORK = /^(tcp|udp):\/\/(?:\[([0-9a-f:.]+)\]|([^\s/:@]+)):(\d{1,5})\/?$/i;

export function parseEndpoint(text: string): Endpoint {
  const trimmed = text.trim();
  const match = NETWORK.exec(trimmed);
  const port = Number(match?.[4]);
  if (match && port >= 1 && port <= 65535) {
    return {
      kind: match[1]?.toLowerCase() === 'tcp' ? 'tcp' : 'udp',
      host: match[2] ?? match[3] ?? '',
      port,
    };
  }
  const looksLikeNetwork = trimmed.includes('://') || /^[\w.-]+:\d+$/.test(trimmed);
  if (trimmed !== '' && !looksLikeNetwork) return { kind: 'serial', path: trimmed };
  throw new BenchlineError(
    'invalid-input',
    `"${text}" is not an endpoint. Give a port name (COM3, /dev/ttyUSB0), tcp://host:port or udp://host:port.`,
    { endpoint: text },
  );
}
