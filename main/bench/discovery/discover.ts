import { PROTOCOL_LABELS } from '../../../shared/bench/protocols';
import type { FoundDevice, SearchProgress } from '../../../shared/bench/discovery';
import { systemClock, type Clock } from '../../clock';
import { parseEndpoint } from '../../transport/endpoint';
import { systemPorts, type PortSystem } from '../../transport/port-system';
import { attemptsFor, attemptsLeft, type Attempt, type SearchScope } from './attempts';
import { probe } from './probe';

export interface DiscoverOptions extends SearchScope {
  signal?: AbortSignal;
  onFound?: (device: FoundDevice) => void;
  onProgress?: (progress: SearchProgress) => void;
}

/** A Zaber chain takes about as long to ask as two RS-485 addresses. */
const stepsOf = ({ protocol, addresses }: Attempt): number => (protocol === 'dcon' ? addresses.length : 2);

/** Works out what is on a port, with reads only, and stops at the first protocol that answers. */
export async function discover(
  endpoint: string,
  options: DiscoverOptions = {},
  { ports = systemPorts, clock = systemClock }: { ports?: PortSystem; clock?: Clock } = {},
): Promise<FoundDevice[]> {
  const { signal, onFound, onProgress } = options;
  const found: FoundDevice[] = [];
  let left = attemptsFor(options, parseEndpoint(endpoint).kind === 'serial');
  let stepsDone = 0;
  let answered = false;

  for (let attempt = left.shift(); attempt; attempt = left.shift()) {
    const { protocol, baud } = attempt;
    const stepCount = [attempt, ...left].reduce((sum, next) => sum + stepsOf(next), stepsDone);
    const onStep = (index: number, address?: number): void =>
      onProgress?.({
        fraction: (stepsDone + index) / stepCount,
        trying: `${PROTOCOL_LABELS[protocol]}${baud ? ` at ${baud} baud` : ''}${address === undefined ? '' : `, address ${address}`}`,
      });
    await using transport = await ports.open(endpoint, { baud, signal });
    for await (const seen of probe(transport, attempt, { clock, signal, onStep })) {
      answered = true;
      if (protocol !== 'dcon' && options.addresses?.includes(seen.address) === false) continue;
      const device = { protocol, ...seen, endpoint, baud };
      found.push(device);
      onFound?.(device);
    }
    stepsDone += stepsOf(attempt);
    if (answered) left = attemptsLeft(left, attempt, options);
  }
  return found.sort((a, b) => a.address - b.address);
}
