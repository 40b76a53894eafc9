import { BenchlineError } from '../errors';
import { addMotors } from '../motion/add-motors';
import type { MotorAnswer } from '../motion/found';
import type { BenchConfig, LineConfig } from './config';
import { PROTOCOL_LABELS, roleOf, type LineProtocol } from './protocols';
import type { FoundDevice } from './discovery';
import { isAt } from './edits';
import { uniqueNames } from './names';

const freeName = (wanted: string, taken: readonly { name: string }[]): string =>
  uniqueNames(taken.map(({ name }) => name))(wanted);

function addModule(config: BenchConfig, line: string, { address, checksum, profile }: FoundDevice): void {
  const known = config.modules.find((module) => isAt(module, { line, address }));
  if (known) Object.assign(known, { checksum, profile: profile ?? known.profile });
  else config.modules.push({ line, address, checksum, profile });
}

/** Adds the devices of one port at one rate. `lineName` is the bench's line on that port, if it has one. */
export function addFound(
  before: BenchConfig,
  devices: readonly FoundDevice[],
  {
    lineName,
    serialNumber,
    answers = [],
  }: { lineName?: string; serialNumber?: string; answers?: readonly MotorAnswer[] },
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
  for (const device of devices) {
    if (roleOf(protocol) === 'io') addModule(config, line.name, device);
    else addMotors(config, line.name, device, answers);
  }
  return config;
}
