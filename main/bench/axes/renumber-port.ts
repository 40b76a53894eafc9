import { PROTOCOL_LABELS, type LineProtocol } from '../../../shared/bench/protocols';
import { BenchlineError } from '../../../shared/errors';
import { systemClock, type Clock } from '../../clock';
import { openMotionLine } from '../../instruments/protocols';
import { systemPorts, type PortSystem } from '../../transport/port-system';
import type { Bench } from '../bench';
import { renumberLine, type SaveConfig } from './maintenance';

/** A port, and how a search reached the devices on it. */
export interface ChainPort {
  endpoint: string;
  protocol: LineProtocol;
  baud?: number;
}

/** For a chain that no bench has. Resolves with the number of devices. */
export async function renumberPort(
  { endpoint, protocol, baud }: ChainPort,
  signal?: AbortSignal,
  { ports = systemPorts, clock = systemClock }: { ports?: PortSystem; clock?: Clock } = {},
): Promise<number> {
  await using transport = await ports.open(endpoint, { baud, signal });
  const devices = await openMotionLine(protocol, transport, { clock }).renumber?.({ signal });
  if (!devices) throw new BenchlineError('unsupported', `${PROTOCOL_LABELS[protocol]} cannot be renumbered.`);
  if (devices.length > 0) return devices.length;
  throw new BenchlineError(
    'reply-timeout',
    `No device answered on ${endpoint}. Check their power and cables.`,
  );
}

/** For a chain that a search has found. Where the bench has it already, the axis names follow their stages. */
export async function renumberFound(
  bench: Bench,
  port: ChainPort,
  save: SaveConfig,
): Promise<{ count: number; unsure: string[] }> {
  const line = bench.lines.find(({ state }) => state.endpoint === port.endpoint);
  const name = line?.config.name;
  if (line?.config.protocol === port.protocol && line.state.status === 'open')
    return renumberLine(bench.axes.link(line.config.name), save);
  const unsure = bench.config.axes.filter((axis) => axis.line === name).map((axis) => axis.name);
  if (line) bench.activities.assertIdle({ manualToo: true });
  const activity = bench.activities.begin({ kind: 'manual', label: `renumbering ${port.endpoint}` });
  const work = (): Promise<number> => renumberPort(port, activity.signal, bench);
  const count = await (line ? line.lend(work) : work()).finally(() => activity.end());
  return { count, unsure };
}
