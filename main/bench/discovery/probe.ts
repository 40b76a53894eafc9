import type { FoundDevice } from '../../../shared/bench/discovery';
import type { ModuleIdentity } from '../../../shared/dcon/identity';
import type { Clock } from '../../clock';
import { DconBus } from '../../instruments/dcon/bus';
import type { Transport } from '../../transport/transport';
import type { ZaberDevice, ZaberProtocol } from '../../instruments/zaber/line';
import { zaberLine } from '../../instruments/zaber/open';
import type { Attempt } from './attempts';

type Seen = Omit<FoundDevice, 'protocol' | 'endpoint' | 'baud'>;

interface ProbeOptions {
  clock: Clock;
  signal: AbortSignal | undefined;
  onStep(index: number, address?: number): void;
}

/** Ends the part-line that an earlier attempt left in a device's buffer, which would spoil the first question. */
const LINE_END = Uint8Array.of(0x0d);
const PATIENT_MS = 400;

function describeAxes({ axes }: ZaberDevice): string {
  if (axes.length !== 1) return axes.length === 0 ? 'No motor, such as a joystick' : `${axes.length} axes`;
  return { mm: 'Linear stage', deg: 'Rotary stage', native: 'Stage of unknown step size' }[
    axes[0]?.unit ?? 'native'
  ];
}

function describeIdentity({ address, name, model, firmware, checksum }: ModuleIdentity): Seen {
  const description = model?.description ?? 'A model that Benchline does not know by this name';
  return { address, model: model?.label ?? name, firmware, checksum, description };
}

async function* probeChain(
  transport: Transport,
  protocol: ZaberProtocol,
  options: ProbeOptions,
): AsyncGenerator<Seen> {
  const { clock, signal, onStep } = options;
  onStep(0);
  for (const device of await zaberLine(protocol, transport, {
    clock,
  }).detect({ signal })) {
    const { model, firmware, serialNumber } = device.identity;
    const axes = device.axes.map(({ unit }) => unit);
    yield { address: device.address, model, firmware, serialNumber, description: describeAxes(device), axes };
  }
}

async function* probeModules(
  transport: Transport,
  addresses: readonly number[],
  options: ProbeOptions,
): AsyncGenerator<Seen> {
  const { clock, signal, onStep } = options;
  const bus = new DconBus(transport, { clock });
  // The first question after a change of rate may go unanswered, and a slow module answers after its turn.
  const worthRetrying = new Set(addresses.slice(0, 1));
  let heard = '';
  transport.received.on((bytes) => {
    heard = heard.slice(-2) + Buffer.from(bytes).toString('latin1');
    for (const [reply] of heard.matchAll(/![0-9A-F]{2}/g)) worthRetrying.add(parseInt(reply.slice(1), 16));
  });
  const silent: number[] = [];
  for (const [index, address] of addresses.entries()) {
    onStep(index, address);
    const identity = await bus.probe(address, { signal });
    if (identity) yield describeIdentity(identity);
    else silent.push(address);
  }
  for (const address of silent) {
    const identity =
      worthRetrying.has(address) && (await bus.probe(address, { signal, timeoutMs: PATIENT_MS }));
    if (identity) yield describeIdentity(identity);
  }
}

/** Asks who is there, in one protocol at one rate. */
export async function* probe(
  transport: Transport,
  attempt: Attempt,
  options: ProbeOptions,
): AsyncGenerator<Seen> {
  const { protocol, addresses } = attempt;
  if (protocol !== 'zaber-binary') await transport.write(LINE_END);
  yield* protocol === 'dcon'
    ? probeModules(transport, addresses, options)
    : probeChain(transport, protocol, options);
}
