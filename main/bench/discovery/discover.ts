import { PROTOCOL_LABELS } from '../../../shared/bench/protocols';
import type { FoundDevice, SearchProgress } from '../../../shared/bench/discovery';
import { BenchlineError, hasCode } from '../../../shared/errors';
import { systemClock, type Clock } from '../../clock';
import { DRIVERS } from '../../instruments/protocols';
import { parseEndpoint } from '../../transport/endpoint';
import { systemPorts, type PortSystem } from '../../transport/port-system';
import { attemptsFor, attemptsLeft, type Attempt, type SearchScope } from './attempts';

export interface DiscoverOptions extends SearchScope {
  /** The wait for each reply, for slow devices and networks. */
  replyTimeoutMs?: number;
  signal?: AbortSignal;
  /** @internal Before each opening of the port. */
  onAttempt?: (attempt: Attempt) => void;
  onFound?: (device: FoundDevice) => void;
  onProgress?: (progress: SearchProgress) => void;
}

/** A whole line takes about as long to ask as two addresses. */
const stepsOf = ({ addresses }: Attempt): number => addresses?.length ?? 2;

/** Works out what is on a port, with reads only, and stops at the first protocol that answers. */
export async function discover(
  endpoint: string,
  options: DiscoverOptions = {},
  { ports = systemPorts, clock = systemClock }: { ports?: PortSystem; clock?: Clock } = {},
): Promise<FoundDevice[]> {
  const { signal, replyTimeoutMs, onFound, onProgress } = options;
  if (options.protocol && !DRIVERS[options.protocol].search) {
    const message = `Benchline does not search for a ${PROTOCOL_LABELS[options.protocol].toLowerCase()}: it could take any question for a command. Add it with its profile.`;
    throw new BenchlineError('invalid-input', message);
  }
  const found: FoundDevice[] = [];
  const isSerial = parseEndpoint(endpoint).kind === 'serial';
  let left = attemptsFor(options, isSerial);
  let hasStayedOpen = false;
  let stepsDone = 0;
  let answered = false;

  for (let attempt = left.shift(); attempt; attempt = left.shift()) {
    const { protocol, addresses, ...settings } = attempt;
    const { baud } = settings;
    const stepCount = [attempt, ...left].reduce((sum, next) => sum + stepsOf(next), stepsDone);
    const onStep = (index: number, address?: number): void =>
      onProgress?.({
        fraction: (stepsDone + index) / stepCount,
        trying: `${PROTOCOL_LABELS[protocol]}${baud ? ` at ${baud} baud` : ''}${address === undefined ? '' : `, address ${address}`}`,
      });
    options.onAttempt?.(attempt);
    await using transport = await ports.open(endpoint, { ...settings, signal });
    const probing = { clock, signal, replyTimeoutMs, onStep };
    try {
      for await (const seen of DRIVERS[protocol].search?.probe(transport, addresses ?? [], probing) ?? []) {
        answered = true;
        if (!addresses && options.addresses?.includes(seen.address) === false) continue;
        // A device that does not check parity answers in two passes.
        if (
          found.some(
            (known) =>
              known.address === seen.address && known.baud === baud && known.parity !== settings.parity,
          )
        )
          continue;
        const device = { protocol, ...seen, endpoint, ...settings };
        found.push(device);
        onFound?.(device);
      }
      hasStayedOpen = true;
    } catch (error) {
      // A server may hang up on a protocol that is not its own. One that hangs up on all is not just silent.
      const mayGoOn = !isSerial && !answered && (hasStayedOpen || left.length > 0);
      if (!mayGoOn || !hasCode(error, 'line-closed')) throw error;
    }
    stepsDone += stepsOf(attempt);
    if (answered) left = attemptsLeft(left, attempt, options);
  }
  return found.sort((a, b) => a.address - b.address);
}
