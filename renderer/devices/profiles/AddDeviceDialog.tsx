import { Autocomplete, Text } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { BenchConfig, LineConfig } from '../../../shared/bench/config';
import type { DevicePlace } from '../../../shared/bench/edits';
import { uniqueNames } from '../../../shared/bench/names';
import { DEFAULT_BAUD, PROTOCOL_INFO, PROTOCOL_LABELS } from '../../../shared/bench/protocols';
import { BenchlineError } from '../../../shared/errors';
import { addDevice } from '../../../shared/profiles/edits';
import type { Profile } from '../../../shared/profiles/profile';
import { useBench } from '../../bench-store';
import { EditDialog } from '../EditDialog';
import { SerialFields, type LineSettings } from '../LineSerialFields';
import { useDevices } from '../store';
import { AddressField } from './AddressField';
import { Choice } from './fields';
import { isBlank, ProfilePicker } from './ProfilePicker';

interface AddDeviceProps {
  config: BenchConfig;
  /** Told the device that has still to be described, if one was added. */
  onClose(toDescribe?: DevicePlace): void;
}

/** For a device that no search can find or name. */
export function AddDeviceDialog({ config, onClose }: AddDeviceProps): ReactElement {
  const ports = useDevices((state) => state.ports);
  const lines = useBench((state) => state.bench?.lines);
  const [profile, setProfile] = useState<Profile>();
  const [typed, setTyped] = useState('');
  const [unit, setUnit] = useState(1);
  const [framing, setFraming] = useState<'modbus-tcp' | 'modbus-rtu'>('modbus-tcp');
  const [settings, setSettings] = useState<LineSettings>({});
  // The bench as it was on opening: saving adds the line, which must not then be taken for one that was there.
  const [before] = useState({ config, lines });

  const endpoint = typed.trim();
  const onNetwork = endpoint.includes('://');
  const isModbus = profile?.protocol === 'modbus';
  const address = isModbus ? unit : 0;
  const protocol = isModbus ? (onNetwork ? framing : 'modbus-rtu') : 'text';
  const usedBy = before.lines?.find((state) => state.endpoint === endpoint)?.name;
  const existing = before.config.lines.find(({ name }) => name === usedBy);
  const canShare = isModbus && existing && PROTOCOL_INFO[existing.protocol].profileKind === 'modbus';
  const line: LineConfig = existing ?? {
    name: uniqueNames(before.config.lines.map(({ name }) => name))(PROTOCOL_LABELS[protocol]),
    endpoint,
    protocol,
    ...(protocol !== 'modbus-tcp' && (onNetwork ? { baud: settings.baud } : settings)),
    serialNumber: ports.find(({ path }) => path === endpoint)?.serialNumber,
  };

  const choose = (next: Profile): void => {
    setProfile(next);
    setSettings({ baud: DEFAULT_BAUD.text, ...next.serial });
  };
  const change = (bench: BenchConfig): BenchConfig => {
    if (profile && endpoint) return addDevice(bench, line, address, profile);
    throw new BenchlineError('invalid-input', `Choose the ${profile ? 'port' : 'device'} first.`);
  };
  const close = (): void => {
    const wasAdded = useBench.getState().bench?.config.modules.length !== before.config.modules.length;
    const justAdded = wasAdded ? { line: line.name, address } : undefined;
    useDevices.setState({ justAdded });
    onClose(profile && isBlank(profile) ? justAdded : undefined);
  };

  return (
    <EditDialog title="Add another device" size={560} change={change} onClose={close}>
      <ProfilePicker config={before.config} kinds={['modbus', 'text']} value={profile} onChange={choose} />
      <Autocomplete
        label="Port or network address"
        placeholder={`COM7 or tcp://192.168.1.20:${isModbus ? 502 : 5025}`}
        maxLength={300}
        data={ports.map(({ path }) => path)}
        filter={({ options }) => options}
        value={typed}
        onChange={setTyped}
      />
      {isModbus && (
        <AddressField value={unit} lowest={line.protocol === 'modbus-tcp' ? 0 : 1} onChange={setUnit} />
      )}
      {existing && (
        <Text size="sm">
          This is the port of the line "{existing.name}"{canShare ? ', whose settings it shares.' : '.'}
        </Text>
      )}
      {!existing && isModbus && onNetwork && (
        <Choice
          label="What is at that address"
          choices={[
            ['modbus-tcp', 'A Modbus TCP device or gateway'],
            ['modbus-rtu', 'A plain serial server (RTU over TCP)'],
          ]}
          value={framing}
          onChange={setFraming}
        />
      )}
      {!existing && profile && protocol !== 'modbus-tcp' && (
        <SerialFields settings={settings} onChange={setSettings} onNetwork={onNetwork} />
      )}
      {profile?.protocol === 'text' && (
        <Text size="xs" c="dimmed">
          Find devices will leave this port alone, since stray letters can tare or calibrate an instrument.
          {profile.start?.length ? ` On connecting, it is sent: ${profile.start.join(', ')}` : ''}
        </Text>
      )}
    </EditDialog>
  );
}
