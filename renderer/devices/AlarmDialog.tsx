import { Text } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { channelsOf } from '../../shared/bench/channels';
import { setAlarm } from '../../shared/bench/edits';
import { readingWords } from '../../shared/bench/scaling';
import { useBench } from '../bench-store';
import { AlarmFields, alarmOf, draftOfAlarm } from './AlarmFields';
import { EditDialog } from './EditDialog';
import { useDevices, useOverviewRefresh } from './store';
import { useLatest } from './use-latest';

/** The alarm of an input or a computed channel, by itself. It can be opened from any screen, also during a run. */
export function AlarmDialog({ channel, onClose }: { channel: string; onClose(): void }): ReactElement {
  useOverviewRefresh();
  const config = useBench(({ bench }) => bench?.config);
  const info = useDevices(({ inputs }) => inputs.find(({ name }) => name === channel));
  const value = useLatest()(channel)?.value;
  const [draft, setDraft] = useState(() =>
    draftOfAlarm(config && channelsOf(config).find(({ name }) => name === channel)?.alarm),
  );
  return (
    <EditDialog
      title={`The alarm on "${channel}"`}
      size={480}
      change={(bench) => setAlarm(bench, channel, alarmOf(draft))}
      onClose={onClose}
    >
      <Text size="sm" c="dimmed">
        {typeof value === 'number'
          ? `It reads ${readingWords(value, info?.unit)} now.`
          : 'It has no reading now.'}{' '}
        Empty the fields for no alarm.
      </Text>
      <AlarmFields unit={info?.unit} range={info?.range} draft={draft} onChange={setDraft} />
    </EditDialog>
  );
}
