import { Button, Checkbox, Group, Stack, Text } from '@mantine/core';
import { IconFlask, IconPlayerPlay, IconPlayerSkipForward } from '@tabler/icons-react';
import { useState, type ReactElement } from 'react';
import { hasForeignNames } from '../../shared/sequence/rename';
import { api } from '../api';
import { attempt, showError } from '../notices';
import { TagFields, tagsFor } from '../runs/TagFields';
import { edit, useSequences } from './store';

export function StartControls(): ReactElement {
  const sequence = useSequences((state) => state.sequence);
  const errors = useSequences((state) => state.problems.filter(({ level }) => level === 'error').length);
  const equipment = useSequences((state) => state.equipment);
  const [starting, setStarting] = useState(false);
  const empty = sequence.steps.length === 0;
  const start = async ({ paused = false, onTwin = false }): Promise<void> => {
    // A field that shows a complaint holds its earlier number, which is not what the user sees.
    const unfinished = document.querySelector<HTMLElement>('[data-control="fields"] [aria-invalid="true"]');
    unfinished?.focus();
    if (unfinished) return showError(`Correct this first: ${unfinished.getAttribute('aria-label')}.`);
    setStarting(true);
    await attempt(api.sequences.start({ sequence, tags: tagsFor('sequence'), paused, onTwin }));
    setStarting(false);
  };
  const blocked = empty || starting || errors > 0;
  return (
    <Stack gap="xs">
      <TagFields kind="sequence" />
      <Checkbox
        size="xs"
        label="Read faster: disable the modules' other channels"
        checked={sequence.narrowChannels ?? false}
        onChange={(event) => edit({ ...sequence, narrowChannels: event.currentTarget.checked || undefined })}
      />
      <Group gap="xs" wrap="nowrap">
        <Button
          flex={1}
          px="xs"
          leftSection={<IconPlayerPlay size={16} aria-hidden />}
          disabled={blocked}
          onClick={() => void start({})}
        >
          Run
        </Button>
        <Button
          px="xs"
          variant="default"
          leftSection={<IconPlayerSkipForward size={16} aria-hidden />}
          disabled={blocked}
          onClick={() => void start({ paused: true })}
        >
          Step
        </Button>
        <Button
          px="xs"
          variant="default"
          leftSection={<IconFlask size={16} aria-hidden />}
          disabled={empty || starting}
          onClick={() => void start({ onTwin: true })}
        >
          Try on the simulator
        </Button>
      </Group>
      {errors > 0 && !empty && (
        <Text size="xs" c="red" role="status">
          {errors === 1 ? 'One problem keeps' : `${errors} problems keep`} it from running. See the steps
          marked in red.
        </Text>
      )}
      {errors > 0 && hasForeignNames(sequence.steps, equipment) && (
        <Button size="xs" variant="light" onClick={() => useSequences.setState({ matching: 'open' })}>
          Match the names to your bench…
        </Button>
      )}
    </Stack>
  );
}
