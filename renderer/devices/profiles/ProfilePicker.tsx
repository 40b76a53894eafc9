import { Button, Group, NativeSelect, Stack, Text } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { BenchConfig } from '../../../shared/bench/config';
import { BenchlineError } from '../../../shared/errors';
import { BUILT_IN_PROFILES } from '../../../shared/profiles/catalogue';
import { adoptable, freeProfileName } from '../../../shared/profiles/edits';
import type { Profile } from '../../../shared/profiles/profile';
import { api } from '../../api';
import { useTask } from '../use-task';

type Kind = Profile['protocol'];

const WORDS: Record<Kind, { group: string; one: string }> = {
  modbus: { group: 'Modbus devices', one: 'Modbus device' },
  text: { group: 'Meters, supplies, balances and boards', one: 'text instrument' },
};

interface ProfilePickerProps {
  config: BenchConfig;
  kinds: readonly Kind[];
  value: Profile | undefined;
  onChange(profile: Profile): void;
}

export const isBlank = ({ inputs, outputs }: Profile): boolean => inputs.length + outputs.length === 0;

/** The bench's own profiles, the built-in ones, one from a file, or a blank one to fill in. */
export function ProfilePicker({ config, kinds, value, onChange }: ProfilePickerProps): ReactElement {
  const [loaded, setLoaded] = useState<Profile>();
  const task = useTask();
  const own = [
    ...(config.profiles ?? []).filter(({ name }) => name !== loaded?.name),
    ...(loaded ? [loaded] : []),
  ];
  const builtIn = BUILT_IN_PROFILES.filter(({ name }) => !own.some((profile) => profile.name === name));
  const blanks = kinds.map((protocol): Profile => ({
    name: freeProfileName(config, `My ${WORDS[protocol].one}`),
    protocol,
    inputs: [],
    outputs: [],
  }));
  const groups = [
    { group: 'Not in this list', profiles: blanks },
    { group: 'Your profiles', profiles: own.filter(({ protocol }) => kinds.includes(protocol)) },
    ...kinds.map((kind) => ({
      group: WORDS[kind].group,
      profiles: builtIn.filter(({ protocol }) => protocol === kind),
    })),
  ].filter(({ profiles }) => profiles.length > 0);

  const load = async (): Promise<void> => {
    const fromFile = await api.profiles.load();
    if (!fromFile) return;
    if (!kinds.includes(fromFile.protocol))
      throw new BenchlineError(
        'invalid-input',
        `"${fromFile.name}" is for a ${WORDS[fromFile.protocol].one}, and this is not one.`,
      );
    const profile = adoptable(config, fromFile);
    setLoaded(profile);
    onChange(profile);
  };

  return (
    <Stack gap={4}>
      <Group gap="xs" align="flex-end" wrap="nowrap">
        <NativeSelect
          flex={1}
          label="Device"
          data-autofocus
          value={value?.name ?? ''}
          onChange={({ currentTarget }) => {
            const chosen = groups
              .flatMap(({ profiles }) => profiles)
              .find(({ name }) => name === currentTarget.value);
            task.forgetProblem();
            if (chosen) onChange(chosen);
          }}
        >
          {!value && <option value="">Choose…</option>}
          {groups.map(({ group, profiles }) => (
            <optgroup key={group} label={group}>
              {profiles.map(({ name, protocol }) => (
                <option key={name} value={name}>
                  {profiles === blanks ? `Describe another ${WORDS[protocol].one}` : name}
                </option>
              ))}
            </optgroup>
          ))}
        </NativeSelect>
        <Button variant="default" loading={task.running} onClick={() => task.run(load)}>
          Load a file…
        </Button>
      </Group>
      {task.problem && (
        <Text size="sm" c="red" role="alert">
          {task.problem}
        </Text>
      )}
      {value?.source && (
        <Text size="xs" c="dimmed">
          {value.source} {builtIn.includes(value) && 'Not tried on a real device.'}
        </Text>
      )}
    </Stack>
  );
}
