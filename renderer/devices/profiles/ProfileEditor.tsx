import { Button, Group, NavLink, ScrollArea, SimpleGrid, Stack, Text } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { BenchConfig } from '../../../shared/bench/config';
import type { DevicePlace } from '../../../shared/bench/edits';
import { BenchlineError } from '../../../shared/errors';
import { profileProblem } from '../../../shared/profiles/explain';
import { MOST_CHANNELS } from '../../../shared/profiles/fields';
import type { Profile } from '../../../shared/profiles/profile';
import { NumberField } from '../../components/NumberField';
import { EditDialog } from '../EditDialog';
import { RequiredName } from '../RequiredName';
import { ChannelPane } from './ChannelPane';
import { addChannel, removeChannel, replaceChannel, startDraft } from './draft';
import { Words, type Editing } from './fields';
import { ModbusDeviceFields } from './ModbusFields';
import { TextDeviceFields } from './TextFields';
import { useProfileChange } from './use-profile-change';

const LISTS = [
  ['inputs', 'Add an input'],
  ['outputs', 'Add an output'],
] as const;
const HEIGHT = 480;

function DevicePane({ value, onChange }: Editing<Profile>): ReactElement {
  const time = (
    key: 'updateMs' | 'pauseMs',
    label: string,
    description: string,
    max: number,
  ): ReactElement => (
    <NumberField
      optional
      unit="ms"
      min={0}
      {...{ label, description, max }}
      value={value[key]}
      onChange={(ms) => onChange({ ...value, [key]: ms })}
    />
  );
  return (
    <>
      <RequiredName
        label="Name of the profile"
        value={value.name}
        onChange={(name) => onChange({ ...value, name })}
      />
      <Words
        label="Source"
        placeholder="Such as the manual and its page"
        maxLength={500}
        value={value.source}
        onChange={(source) => onChange({ ...value, source })}
      />
      {value.protocol === 'modbus' ? (
        <ModbusDeviceFields value={value} onChange={onChange} />
      ) : (
        <TextDeviceFields value={value} onChange={onChange} />
      )}
      <SimpleGrid cols={2} spacing="xs">
        {time('updateMs', 'Update interval', 'Scans and sequences wait this long for a fresh value.', 60_000)}
        {time('pauseMs', 'Delay between requests', 'For a device that misses quick ones.', 5000)}
      </SimpleGrid>
    </>
  );
}

interface ProfileEditorProps {
  config: BenchConfig;
  place: DevicePlace;
  /** The device's own profile is edited. Any other is copied. */
  from: Profile;
  onClose(): void;
}

/** Describes a device channel by channel, while showing what it answers. It never writes to the device. */
export function ProfileEditor({ config, place, from, onClose }: ProfileEditorProps): ReactElement {
  const [before] = useState(config);
  const [draft, setDraft] = useState(() => startDraft(config, place, from));
  const { profile, origins, inPlace, shown, tried } = draft;
  const [opened] = useState(profile);
  const { question, apply } = useProfileChange(before, { place, profile, origins, inPlace });
  const change = (bench: BenchConfig): BenchConfig => {
    const problem = profileProblem(profile);
    if (problem) throw new BenchlineError('invalid-input', problem);
    return apply(bench);
  };

  return (
    <EditDialog
      title={`The profile "${profile.name}"`}
      size={920}
      hasUnsavedWork={profile !== opened}
      change={change}
      onClose={onClose}
    >
      <Group align="stretch" wrap="nowrap">
        <ScrollArea w={210} h={HEIGHT} flex="none" type="auto" scrollbars="y">
          <NavLink
            component="button"
            type="button"
            label="The device"
            active={!shown}
            onClick={() => setDraft({ ...draft, shown: undefined })}
          />
          {LISTS.map(([list, words]) => (
            <Stack key={list} gap={0} mt="xs" role="group" aria-label={list}>
              <Text size="xs" c="dimmed" tt="capitalize" px="sm">
                {list}
              </Text>
              {profile[list].map(({ label }, index) => (
                <NavLink
                  key={index}
                  component="button"
                  type="button"
                  py={4}
                  noWrap
                  label={label.trim() || 'No label'}
                  active={shown?.list === list && shown.index === index}
                  onClick={() => setDraft({ ...draft, shown: { list, index } })}
                />
              ))}
              <Button
                size="compact-sm"
                variant="default"
                mx="sm"
                mt={4}
                disabled={profile[list].length >= MOST_CHANNELS}
                onClick={() => setDraft(addChannel(draft, list))}
              >
                {words}
              </Button>
            </Stack>
          ))}
        </ScrollArea>
        <Stack flex={1} miw={0} gap="xs" mih={HEIGHT}>
          {shown ? (
            <ChannelPane
              key={`${shown.list} ${shown.index} ${profile[shown.list].length}`}
              {...{ place, profile, tried, ...shown }}
              onTry={(query) => setDraft({ ...draft, tried: [...tried, query] })}
              onChange={(channel) => setDraft(replaceChannel(draft, shown, channel))}
              onRemove={() => setDraft(removeChannel(draft, shown))}
            />
          ) : (
            <DevicePane value={profile} onChange={(next) => setDraft({ ...draft, profile: next })} />
          )}
        </Stack>
      </Group>
      {question}
    </EditDialog>
  );
}
