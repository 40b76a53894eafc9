import { Alert, Checkbox, NativeSelect, SimpleGrid, Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import { BLIND_GRACE_S } from '../../shared/bench/alarm-state';
import type { AlarmConfig, OutputValue } from '../../shared/bench/io-config';
import { limitWarning } from '../../shared/bench/scaling';
import { BenchlineError } from '../../shared/errors';
import { NumberField } from '../components/NumberField';
import { OutputValueField } from './OutputValueField';
import { useDevices } from './store';

export interface AlarmDraft extends Omit<AlarmConfig, 'set'> {
  output: string;
  value?: OutputValue;
}

export function draftOfAlarm({ set, ...limits }: AlarmConfig = {}): AlarmDraft {
  return { ...limits, output: set?.output ?? '', value: set?.value };
}

export function alarmOf({ output, value, ...limits }: AlarmDraft): AlarmConfig | undefined {
  const canTrip = (limits.low ?? limits.high ?? limits.silentS) !== undefined;
  if (!output) return canTrip || limits.stopAll ? limits : undefined;
  if (value === undefined)
    throw new BenchlineError('invalid-input', `Choose what the alarm sets "${output}" to.`);
  return { ...limits, set: { output, value } };
}

interface AlarmFieldsProps {
  unit: string | undefined;
  /** What the channel can show, where that is known. */
  range?: [low: number, high: number];
  draft: AlarmDraft;
  onChange(draft: AlarmDraft): void;
}

export function AlarmFields({ unit, range, draft, onChange }: AlarmFieldsProps): ReactElement {
  const outputs = useDevices((state) => state.outputs);
  const edit = (change: Partial<AlarmDraft>): void => onChange({ ...draft, ...change });
  const acts = draft.output !== '' || draft.stopAll === true;
  const warning = limitWarning(draft, range, unit);
  return (
    <Stack gap="sm">
      <SimpleGrid cols={2} spacing="xs" verticalSpacing="xs">
        <NumberField
          optional
          label="Trip below"
          placeholder="No limit"
          unit={unit}
          value={draft.low}
          onChange={(low) => edit({ low })}
        />
        <NumberField
          optional
          label="Trip above"
          placeholder="No limit"
          unit={unit}
          value={draft.high}
          onChange={(high) => edit({ high })}
        />
        <NumberField
          optional
          label="Hysteresis"
          description="How far back before it clears"
          placeholder="0"
          min={0}
          unit={unit}
          value={draft.hysteresis}
          onChange={(hysteresis) => edit({ hysteresis })}
        />
        <NumberField
          optional
          label="Trip when silent for"
          description="If the sensor gives no reading"
          placeholder={acts ? String(BLIND_GRACE_S) : 'Never'}
          above={0}
          unit="s"
          value={draft.silentS}
          onChange={(silentS) => edit({ silentS })}
        />
        <NativeSelect
          label="When it trips, set"
          data={[
            { value: '', label: 'No output' },
            ...outputs.map(({ name }) => ({ value: name, label: name })),
          ]}
          value={draft.output}
          onChange={(event) => edit({ output: event.currentTarget.value, value: undefined })}
        />
        {draft.output && (
          <OutputValueField
            label="Set it to"
            output={draft.output}
            empty="Choose"
            value={draft.value}
            onChange={(value) => edit({ value })}
          />
        )}
      </SimpleGrid>
      <Checkbox
        label="Stop all when it trips"
        checked={draft.stopAll ?? false}
        onChange={(event) => edit({ stopAll: event.currentTarget.checked || undefined })}
      />
      {warning && (
        <Alert color="yellow" role="note" py="xs">
          {warning}
        </Alert>
      )}
    </Stack>
  );
}
