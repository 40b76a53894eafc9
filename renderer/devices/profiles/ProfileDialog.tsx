import { Button, Group } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { BenchConfig } from '../../../shared/bench/config';
import type { DevicePlace } from '../../../shared/bench/edits';
import { PROTOCOL_INFO } from '../../../shared/bench/protocols';
import { moveDevice, originsByLabel } from '../../../shared/profiles/edits';
import { profileAt } from '../../../shared/profiles/problems';
import { api } from '../../api';
import { useBench } from '../../bench-store';
import { attemptSave } from '../../notices';
import { EditDialog } from '../EditDialog';
import { AddressField } from './AddressField';
import { ProfileEditor } from './ProfileEditor';
import { isBlank, ProfilePicker } from './ProfilePicker';
import { useProfileChange } from './use-profile-change';

type ProfileDialogProps = DevicePlace & { onClose(): void };

function Settings({
  config,
  line,
  address: saved,
  onClose,
}: ProfileDialogProps & { config: BenchConfig }): ReactElement {
  const place = { line, address: saved };
  const [present] = useState(profileAt(config, place));
  const [profile, setProfile] = useState(present);
  const [address, setAddress] = useState(saved);
  const [editing, setEditing] = useState(false);
  const protocol = config.lines.find(({ name }) => name === line)?.protocol ?? 'text';
  const kind = PROTOCOL_INFO[protocol].profileKind ?? 'text';
  const { question, apply } = useProfileChange(
    config,
    profile && { place, profile, origins: originsByLabel(present, profile), inPlace: false },
  );

  if (editing && profile)
    return <ProfileEditor config={config} place={place} from={profile} onClose={onClose} />;
  return (
    <EditDialog
      title={`The device ${kind === 'modbus' ? `at address ${saved} ` : ''}on "${line}"`}
      size={560}
      change={(bench) => moveDevice(apply(bench), place, address)}
      onClose={onClose}
    >
      <ProfilePicker
        config={config}
        kinds={[kind]}
        value={profile}
        onChange={(next) => {
          setProfile(next);
          setEditing(isBlank(next) && address === saved);
        }}
      />
      <Group gap="xs">
        <Button
          variant="default"
          disabled={!profile || address !== saved}
          title={address === saved ? undefined : 'Save the new address first'}
          onClick={() => setEditing(true)}
        >
          {profile && config.profiles?.some(({ name }) => name === profile.name)
            ? 'Edit the profile'
            : 'Edit a copy'}
        </Button>
        <Button
          variant="default"
          disabled={!profile}
          onClick={() => profile && void attemptSave(api.profiles.save(profile))}
        >
          Save as a file…
        </Button>
      </Group>
      {kind === 'modbus' && (
        <AddressField value={address} lowest={protocol === 'modbus-tcp' ? 0 : 1} onChange={setAddress} />
      )}
      {question}
    </EditDialog>
  );
}

/** The settings of a Modbus device or a text instrument: which profile it has, and where it is. */
export function ProfileDialog(props: ProfileDialogProps): ReactElement | undefined {
  const config = useBench((state) => state.bench?.config);
  return config && <Settings config={config} {...props} />;
}
