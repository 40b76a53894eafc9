import { ColorInput, Fieldset, SimpleGrid } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { BenchConfig } from '../../shared/bench/config';
import type { InputConfig } from '../../shared/bench/io-config';
import { TRACE_COLORS } from '../components/chart/traces';
import { AlarmFields, alarmOf, draftOfAlarm } from './AlarmFields';
import { EditDialog } from './EditDialog';
import { RequiredName } from './RequiredName';
import { draftOfScale, ScaleFields, scaleOf } from './ScaleFields';

interface InputDialogProps {
  input: InputConfig;
  scalable: boolean;
  /** The unit of the module's range. */
  rawUnit: string | undefined;
  onClose(): void;
}

export function InputDialog({ input, scalable, rawUnit, onClose }: InputDialogProps): ReactElement {
  const [name, setName] = useState(input.name);
  const [color, setColor] = useState(input.color ?? '');
  const [scale, setScale] = useState(() => draftOfScale(input.scale));
  const [alarm, setAlarm] = useState(() => draftOfAlarm(input.alarm));

  const change = (config: BenchConfig): BenchConfig => {
    const next = {
      ...input,
      name,
      color: color || undefined,
      scale: scaleOf(scale, rawUnit),
      alarm: alarmOf(alarm),
    };
    return { ...config, inputs: config.inputs.map((other) => (other.name === input.name ? next : other)) };
  };

  return (
    <EditDialog
      title={`The channel "${input.name}"`}
      size={scalable ? 920 : 480}
      change={change}
      onClose={onClose}
    >
      <SimpleGrid cols={2}>
        <RequiredName label="Name" value={name} onChange={setName} />
        <ColorInput
          label="Colour in charts"
          placeholder="Automatic"
          swatches={TRACE_COLORS}
          withEyeDropper={false}
          value={color}
          onChange={setColor}
        />
      </SimpleGrid>
      <SimpleGrid cols={scalable ? 2 : 1}>
        {scalable && (
          <Fieldset legend="Scaling">
            <ScaleFields channel={input.name} rawUnit={rawUnit} draft={scale} onChange={setScale} />
          </Fieldset>
        )}
        <Fieldset legend={scalable ? 'Alarm' : 'Alarm (the input reads 0 or 1)'}>
          <AlarmFields
            unit={scale.mode === 'none' ? rawUnit : scale.unit}
            draft={alarm}
            onChange={setAlarm}
          />
        </Fieldset>
      </SimpleGrid>
    </EditDialog>
  );
}
