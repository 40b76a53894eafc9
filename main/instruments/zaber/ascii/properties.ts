import { BenchlineError } from '../../../../shared/errors';
import type { DriverProperty, PropertyAccess } from '../axis-properties';
import type { Channel } from './channel';
import { isRejection } from './errors';
import { showsHomed } from './flags';

interface SettingRow {
  setting: string;
  ofDevice?: boolean;
  readOnly?: boolean;
  unit?: string;
}

/** The properties left out exist only in the Binary protocol. */
const SETTINGS: Partial<Record<DriverProperty, SettingRow>> = {
  position: { setting: 'pos' },
  homeOffset: { setting: 'limit.home.offset' },
  resolution: { setting: 'resolution' },
  maxPosition: { setting: 'limit.max' },
  acceleration: { setting: 'accel' },
  speed: { setting: 'maxspeed' },
  voltage: { setting: 'system.voltage', ofDevice: true, readOnly: true, unit: 'V' },
  // Their unit differs from product to product, so a written value could burn a motor.
  holdCurrent: { setting: 'driver.current.hold', readOnly: true, unit: 'device units' },
  runCurrent: { setting: 'driver.current.run', readOnly: true, unit: 'device units' },
  powerLed: { setting: 'system.led.enable', ofDevice: true },
  knob: { setting: 'knob.enable' },
  knobReversed: { setting: 'knob.dir' },
};

export function propertyAccess(
  name: DriverProperty,
  axis: Channel,
  written: () => void,
): PropertyAccess | undefined {
  if (name === 'homed') return { read: async (signal) => Number(showsHomed(await axis.flags({ signal }))) };
  const row = SETTINGS[name];
  if (!row) return undefined;
  const channel = row.ofDevice ? axis.to(0, axis.label) : axis;
  const lacking = (): BenchlineError =>
    new BenchlineError('unsupported', `${axis.label} has no setting "${row.setting}".`, {
      device: axis.label,
      name,
    });
  const read: PropertyAccess['read'] = async (signal) => {
    const value = await channel.settingIfAny([row.setting], signal);
    if (value === undefined) throw lacking();
    return value;
  };
  const write: PropertyAccess['write'] = async (value, signal) => {
    try {
      await channel.write(`set ${row.setting} ${value}`, signal);
    } catch (error) {
      throw isRejection(error, 'BADCOMMAND') ? lacking() : error;
    } finally {
      written();
    }
  };
  return { read, write: row.readOnly ? undefined : write, unit: row.unit };
}
