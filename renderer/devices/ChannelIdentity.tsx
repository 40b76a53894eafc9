import { ColorInput, SimpleGrid } from '@mantine/core';
import type { ReactElement } from 'react';
import { TRACE_COLORS } from '../components/chart/traces';
import { RequiredName } from './RequiredName';
import { locked } from './WaitNotice';

export interface Identity {
  name: string;
  color: string | undefined;
}

interface ChannelIdentityProps {
  value: Identity;
  nameLocked: boolean;
  onChange(value: Identity): void;
}

export function ChannelIdentity({ value, nameLocked, onChange }: ChannelIdentityProps): ReactElement {
  return (
    <SimpleGrid cols={2}>
      <RequiredName
        label="Name"
        data-autofocus={value.name === '' || undefined}
        {...locked(nameLocked)}
        value={value.name}
        onChange={(name) => onChange({ ...value, name })}
      />
      <ColorInput
        label="Colour in charts"
        placeholder="Automatic"
        swatches={TRACE_COLORS}
        withEyeDropper={false}
        value={value.color ?? ''}
        onChange={(color) => onChange({ ...value, color: color || undefined })}
      />
    </SimpleGrid>
  );
}
