import { BenchlineError } from '../errors';
import type { AxisConfig } from './axis-config';
import type { BenchConfig, LineConfig } from './config';
import { PROTOCOL_LABELS, roleOf, type LineProtocol } from './protocols';
import type { FoundDevice } from './discovery';
import { isAt } from './edits';
import { uniqueNames } from './names';

const freeName = (wanted: string, taken: readonly { name: string }[]): string =>
  uniqueNames(taken.map(({ name }) => name))(wanted);

/** A two-axis linear device is taken for the XY stage, if there is none yet. A focus axis is never guessed. */
function addAxes(config: BenchConfig, line: string, { address, model, axes: units = [] }: FoundDevice): void {
  const isXy =
    units.length === 2 &&
    !units.includes('deg') &&
    !config.axes.some(({ role }) => role === 'x' || role === 'y');
  units.forEach((_, index) => {
    const axis = index + 1;
    if (config.axes.some((known) => isAt(known, { line, address }) && (known.axis ?? 1) === axis)) return;
    const role: AxisConfig['role'] = isXy ? (axis === 1 ? 'x' : 'y') : undefined;
    const name = freeName(role ?? (units.length > 1 ? `${model} axis ${axis}` : model), config.axes);
    config.axes.push({ name, role, line, address, axis });
  });
}

function addModule(config: BenchConfig, line: string, { address, checksum, profile }: FoundDevice): void {
  const known = config.modules.find((module) => isAt(module, { line, address }));
  if (known) Object.assign(known, { checksum, profile: profile ?? known.profile });
  else config.modules.push({ line, address, checksum, profile });
}

/** Adds the devices of one port at one rate. `lineName` is the bench's line on that port, if it has one. */
export function addFound(
  before: BenchConfig,
  devices: readonly FoundDevice[],
  { lineName, serialNumber }: { lineName?: string; serialNumber?: string },
): BenchConfig {
  const config = structuredClone(before);
  const [first] = devices;
  if (!first) return config;
  const { endpoint, protocol, baud, parity, stopBits } = first;
  let line: LineConfig | undefined = config.lines.find(({ name }) => name === lineName);
  // A chain of stages keeps its axes when it changes protocol. Channels mean nothing in another one.
  const keepsItsNames = (was: LineProtocol): boolean =>
    was === protocol || (roleOf(was) === 'motion' && roleOf(protocol) === 'motion');
  if (line && !keepsItsNames(line.protocol)) {
    throw new BenchlineError(
      'wrong-device',
      `${endpoint} belongs to the line "${line.name}" (${PROTOCOL_LABELS[line.protocol]}). Give that line its own port, or remove it.`,
    );
  }
  if (!line)
    config.lines.push(
      (line = { name: freeName(PROTOCOL_LABELS[protocol], config.lines), endpoint, protocol }),
    );
  Object.assign(line, { endpoint, protocol, baud: baud ?? line.baud, parity, stopBits, serialNumber });
  for (const device of devices) (roleOf(protocol) === 'io' ? addModule : addAxes)(config, line.name, device);
  return config;
}
