import type { BenchConfig } from '../../../shared/bench/config';
import type { DeviceRecord } from '../../../shared/bench/state';
import { BenchlineError } from '../../../shared/errors';
import type { MotionDevice } from '../../instruments/motion/device';
import type { BenchAxes } from './bench-axes';
import type { MotionLink } from './link';
import { asOwner } from './ownership';

export type SaveConfig = (change: (config: BenchConfig) => BenchConfig) => Promise<void>;

function lacks(who: string, what: string): never {
  throw new BenchlineError('unsupported', `"${who}" cannot ${what}.`, { name: who });
}

/** These need a quiet line, and no axis on it may be in use: a jog or scan there would keep talking. */
function aloneOn<T>(link: MotionLink, verb: string, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  return asOwner(link.axes, verb, {}, (signal) =>
    work(signal).finally(() => link.axes.forEach((axis) => axis.forget())),
  );
}

/** The bench will have to be opened again, which must not turn out to be impossible once the devices have changed. */
const assertNothingRuns = ({ context }: MotionLink): void =>
  context.activities.assertIdle({ manualToo: true });

/** Resets, or restores the factory settings of, the whole device that an axis belongs to. */
export async function maintainDevice(
  axes: BenchAxes,
  name: string,
  action: 'reset' | 'restoreDefaults',
): Promise<void> {
  const axis = axes.get(name);
  const link = axes.link(axis.config.line);
  await link.turns.run(() =>
    aloneOn(link, 'resetting', async (signal) => {
      await axis.status({ signal });
      await (axis.device[action]?.({ signal }) ?? lacks(name, 'go back to factory settings'));
    }),
  );
  await axis.describe();
}

/** The one device that `record` can be, if there is just one. */
function findAgain(record: DeviceRecord, devices: readonly MotionDevice[]): MotionDevice | undefined {
  const matches = devices.filter(
    ({ identity }) => identity.model === record.model && identity.serialNumber === record.serialNumber,
  );
  return matches.length === 1 ? matches[0] : undefined;
}

/** Names follow their stages to the new numbers. `unsure` lists those whose stage could not be told from another. */
export function renumberLine(
  link: MotionLink,
  save: SaveConfig,
): Promise<{ count: number; unsure: string[] }> {
  return link.turns.run(async () => {
    assertNothingRuns(link);
    const devices = await aloneOn(link, 'renumbering', (signal) =>
      (link.driver.renumber?.({ signal }) ?? lacks(link.name, 'be renumbered')).finally(() =>
        link.axes.forEach((axis) => axis.disconnect()),
      ),
    );
    const addresses = new Map(
      link.axes.map(({ name, record }) => [name, record && findAgain(record, devices)?.address]),
    );
    await save((config) => ({
      ...config,
      axes: config.axes.map((axis) => ({ ...axis, address: addresses.get(axis.name) ?? axis.address })),
    }));
    return { count: devices.length, unsure: [...addresses.keys()].filter((name) => !addresses.get(name)) };
  });
}

/** Switches every device on a line to the other protocol, and the bench with them. */
export function switchLineProtocol(link: MotionLink, save: SaveConfig): Promise<void> {
  return link.turns.run(async () => {
    assertNothingRuns(link);
    const shared = link.axes.find(({ config }) => (config.axis ?? 1) > 1);
    if (shared) {
      const message = `"${shared.name}" is one of several axes of a device, and the Binary protocol gives each axis a device number of its own. Remove it from the bench first.`;
      throw new BenchlineError('unsupported', message, { name: shared.name });
    }
    const { protocol, baud } = await aloneOn(
      link,
      'switching',
      (signal) => link.driver.switchProtocol?.({ signal }) ?? lacks(link.name, 'change its protocol'),
    );
    // Commands in the old protocol could read as moves in the new one.
    link.turns.close(new BenchlineError('line-closed', `The line "${link.name}" has changed its protocol.`));
    await save((config) => ({
      ...config,
      lines: config.lines.map((line) => (line.name === link.name ? { ...line, protocol, baud } : line)),
    }));
  });
}
