import { ActionIcon, Button, Group, NativeSelect, Popover, Stack, Text, TextInput } from '@mantine/core';
import { IconAdjustmentsHorizontal, IconPlayerRecordFilled, IconPlayerStopFilled } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { create } from 'zustand';
import { countOf } from '../../shared/imported';
import type { RecordingState } from '../../shared/runs/recording';
import { formatDuration } from '../../shared/runs/time';
import { api, events } from '../api';
import { NumberField } from '../components/NumberField';
import { attempt } from '../notices';
import { showRun } from '../runs/store';
import { TagFields, tagsFor } from '../runs/TagFields';

const INTERVALS = [
  { value: '', label: 'Every reading' },
  { value: '0', label: 'As fast as the line allows' },
  { value: '1', label: 'Every second' },
  { value: '10', label: 'Every 10 seconds' },
  { value: '60', label: 'Every minute' },
  { value: '600', label: 'Every 10 minutes' },
];

const useRecording = create<{ recording?: RecordingState; name: string; interval: string; minutes?: number }>(
  () => ({
    name: '',
    interval: '',
  }),
);

events.runs.recordingChanged((recording) => useRecording.setState({ recording }));
void attempt(api.runs.recording()).then((first) =>
  useRecording.setState(({ recording = first }) => ({ recording })),
);

function record(): void {
  const { name, interval, minutes } = useRecording.getState();
  const intervalS = interval === '' ? undefined : Number(interval);
  void attempt(api.runs.record({ ...tagsFor('log'), name, intervalS, durationS: minutes && minutes * 60 }));
}

function Options(): ReactElement {
  const { name, interval, minutes } = useRecording();
  return (
    <Popover position="bottom-end" shadow="md" width={320} trapFocus returnFocus>
      <Popover.Target>
        <ActionIcon size={36} variant="default" aria-label="Recording options" title="Recording options">
          <IconAdjustmentsHorizontal size={18} aria-hidden />
        </ActionIcon>
      </Popover.Target>
      <Popover.Dropdown>
        <Stack gap="xs">
          <TextInput
            label="Name"
            placeholder="Recording"
            maxLength={200}
            value={name}
            onChange={(event) => useRecording.setState({ name: event.currentTarget.value })}
          />
          <TagFields kind="log" />
          <NativeSelect
            label="Keep"
            data={INTERVALS}
            value={interval}
            onChange={(event) => useRecording.setState({ interval: event.currentTarget.value })}
          />
          <NumberField
            label="Stop after"
            placeholder="Until I stop it"
            unit="min"
            optional
            above={0}
            value={minutes}
            onChange={(minutes) => useRecording.setState({ minutes })}
          />
        </Stack>
      </Popover.Dropdown>
    </Popover>
  );
}

/** Starts and stops a recording of every input. */
export function RecordControl(): ReactElement {
  const recording = useRecording((state) => state.recording);
  const running = recording !== undefined && !recording.outcome;
  return (
    <Group gap="xs" wrap="nowrap">
      {running && (
        <Text size="sm" style={{ whiteSpace: 'nowrap' }}>
          {formatDuration(Math.floor(recording.elapsedS))}, {countOf(recording.rowCount, 'row')}
        </Text>
      )}
      {recording?.outcome && (
        <Button variant="subtle" onClick={() => showRun(recording.runId)}>
          Open run {recording.runId}
        </Button>
      )}
      <Button
        variant={running ? 'outline' : 'filled'}
        color={running ? 'red' : undefined}
        leftSection={
          running ? (
            <IconPlayerStopFilled size={16} aria-hidden />
          ) : (
            <IconPlayerRecordFilled size={16} aria-hidden />
          )
        }
        onClick={running ? () => void attempt(api.runs.stopRecording()) : record}
      >
        {running ? 'Stop recording' : 'Record'}
      </Button>
      {!running && <Options />}
    </Group>
  );
}
