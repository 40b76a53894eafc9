import { NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import { DEFAULT_TRIGGER, type ImagingProtocol, type TriggerWiring } from '../../../shared/scan/protocol';
import { NumberField } from '../../components/NumberField';
import { More, Row } from '../parts';
import { edit, useScan } from '../store';

const CHANNEL = { integer: true, min: 1, max: 16 };

export function TriggerFields({ protocol }: { protocol: ImagingProtocol }): ReactElement {
  const outputs = useScan((state) => state.channels.outputs);
  const trigger = protocol.trigger ?? DEFAULT_TRIGGER;
  const { benchOutput } = trigger;
  const change = (part: Partial<TriggerWiring>): void =>
    edit<ImagingProtocol>({ trigger: { ...trigger, ...part } });
  const relays = outputs.filter(({ kind }) => kind === 'relay').map(({ name }) => name);
  return (
    <More title="Trigger wiring" inUse={protocol.trigger !== undefined}>
      <Row>
        <NativeSelect
          label="The camera is triggered by"
          value={benchOutput ?? ''}
          data={[
            { value: '', label: 'The stage' },
            ...new Set(benchOutput ? [...relays, benchOutput] : relays),
          ]}
          onChange={(event) => change({ benchOutput: event.currentTarget.value || undefined })}
        />
        {!benchOutput && (
          <NumberField
            label="Stage output for the trigger"
            {...CHANNEL}
            value={trigger.cameraOutput}
            onChange={(cameraOutput: number) => change({ cameraOutput })}
          />
        )}
      </Row>
      {protocol.mode === 'tdi' && (
        <Row>
          <NumberField
            label="Stage output for the direction"
            {...CHANNEL}
            value={trigger.directionOutput}
            onChange={(directionOutput: number) => change({ directionOutput })}
          />
          <NumberField
            label="The stage's top pulse rate"
            unit="Hz"
            min={1}
            max={10_000_000}
            value={trigger.maxPulseRateHz}
            onChange={(maxPulseRateHz: number) => change({ maxPulseRateHz })}
          />
        </Row>
      )}
      <Row>
        <NumberField
          label="Focus input for the exposure signal"
          {...CHANNEL}
          value={trigger.exposureInput}
          onChange={(exposureInput: number) => change({ exposureInput })}
        />
        <NativeSelect
          label="While exposing, that signal is"
          value={trigger.exposureActive}
          data={['high', 'low']}
          onChange={() => change({ exposureActive: trigger.exposureActive === 'high' ? 'low' : 'high' })}
        />
      </Row>
      {protocol.mode !== 'tdi' && (
        <NativeSelect
          label="That signal is pulled up by"
          description="An output that you choose is switched on for the scan, and put back afterwards."
          value={String(trigger.pullUpOutput ?? '')}
          data={[
            { value: '', label: 'The camera, or a resistor of your own' },
            ...[...new Set([1, 2, 3, 4, trigger.pullUpOutput ?? 1])].map((output) => ({
              value: String(output),
              label: `Output ${output} of the focus stage`,
            })),
          ]}
          onChange={(event) => change({ pullUpOutput: Number(event.currentTarget.value) || undefined })}
        />
      )}
    </More>
  );
}
