import { isAt, type DevicePlace } from '../bench/edits';
import { PROTOCOL_INFO, type LineProtocol } from '../bench/protocols';
import { findProfile } from './catalogue';
import type { Profile } from './profile';

type Channel = DevicePlace & { name: string; channel: number };

/** As much of a bench as its profiles bear on. */
export interface ProfiledBench {
  simulated?: boolean;
  lines: readonly { name: string; protocol: LineProtocol; endpoint: string }[];
  profiles?: readonly Profile[];
  modules: readonly (DevicePlace & { profile?: string })[];
  inputs: readonly Channel[];
  outputs: readonly Channel[];
}

const KIND_WORDS = { modbus: 'a Modbus device', text: 'a text instrument' };

const moduleAt = ({ modules }: ProfiledBench, place: DevicePlace) =>
  modules.find((module) => isAt(module, place));

export function profileAt(bench: ProfiledBench, place: DevicePlace): Profile | undefined {
  return findProfile(bench.profiles, moduleAt(bench, place)?.profile);
}

function deviceProblem(bench: ProfiledBench, place: DevicePlace): string | undefined {
  const { address } = place;
  const line = bench.lines.find(({ name }) => name === place.line);
  if (!line) return undefined;
  const { protocol } = line;
  const kind = PROTOCOL_INFO[protocol].profileKind;
  const who = `module ${address} on "${line.name}"`;
  const name = moduleAt(bench, place)?.profile;
  const profile = findProfile(bench.profiles, name);
  if (kind === 'text' && address !== 0) return `${who} is a text instrument, so its address must be 0`;
  if (protocol === 'modbus-rtu' && address === 0)
    return `${who} cannot be read: in Modbus RTU, address 0 goes to every device and none answers`;
  if (protocol === 'modbus-tcp' && !line.endpoint.includes('://') && !bench.simulated)
    return `the line "${line.name}" is modbus-tcp, so its endpoint must be tcp://host:port. On a serial port, use modbus-rtu`;
  if (name === undefined) {
    // A device that a search could not name waits for its profile, and can have no channels until then.
    const isUsed = [...bench.inputs, ...bench.outputs].some((named) => isAt(named, place));
    return kind && isUsed ? `${who} needs an entry in "modules" that names its "profile"` : undefined;
  }
  if (!profile) return `${who} has the profile "${name}", which is neither in "profiles" nor built in`;
  if (profile.protocol === kind) return undefined;
  return `${who} has the profile "${name}", which is for ${KIND_WORDS[profile.protocol]}, but the line is ${protocol}`;
}

/** What is wrong between a bench's profiles and the devices and channels that use them. */
export function profileProblems(bench: ProfiledBench): string[] {
  const names = (bench.profiles ?? []).map(({ name }) => name);
  const beyond = (list: 'inputs' | 'outputs') =>
    bench[list].map((named) => {
      const profile = profileAt(bench, named);
      if (!profile || named.channel < profile[list].length) return undefined;
      return `"${named.name}" is channel ${named.channel}, but the ${list} of the profile "${profile.name}" number ${profile[list].length}, counted from 0`;
    });
  const problems = [
    ...names
      .filter((name, index) => names.indexOf(name) < index)
      .map((name) => `two profiles are named "${name}"`),
    ...[...bench.modules, ...bench.inputs, ...bench.outputs].map((place) => deviceProblem(bench, place)),
    ...beyond('inputs'),
    ...beyond('outputs'),
  ];
  return [...new Set(problems.filter((problem) => problem !== undefined))];
}
