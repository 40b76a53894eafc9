import { Group, Text } from '@mantine/core';
import { useCallback, useState, type ReactElement } from 'react';
import type { Reading } from '../../../shared/bench/io-state';
import { api } from '../../api';
import { JogPad } from '../../components/jog/JogPad';
import { formatHeat } from '../../components/plate/heat';
import { useRepeat } from '../../use-repeat';
import { Panel } from '../parts';
import { isRunning, useScan } from '../store';

const READ_EVERY_MS = 200;
const ROLES = ['x', 'y', 'focus'] as const;

/** The signal under the objective, to find a well by. */
function LiveValue({ name, unit = '' }: { name: string; unit: string | undefined }): ReactElement {
  const [reading, setReading] = useState<Reading>();
  const ask = useCallback(async () => setReading(await api.scan.read(name).catch(() => undefined)), [name]);
  useRepeat(ask, READ_EVERY_MS);
  return (
    <Group justify="space-between" wrap="nowrap" role="group" aria-label="Live reading">
      <Text size="sm" c="dimmed" truncate>
        {name}
      </Text>
      <Text fw={650} size="xl" title={reading?.value === null ? reading.reason : undefined}>
        {typeof reading?.value === 'number' ? formatHeat(reading.value, unit) : 'no reading'}
      </Text>
    </Group>
  );
}

/** The jog pad, with the gamepad's button bound to the step's Record. */
export function StageControls({ onRecord }: { onRecord(): void }): ReactElement {
  const input = useScan(({ protocol, channels: { inputs, demoA1Mm }, run }) => {
    if (isRunning(run)) return undefined;
    if (protocol.kind === 'wells') return inputs.find(({ name }) => name === protocol.read[0]);
    return demoA1Mm && inputs[0];
  });
  return (
    <Panel size="narrow" title="Drive the stage">
      {input && <LiveValue key={input.name} name={input.name} unit={input.unit} />}
      <JogPad roles={ROLES} onRecord={onRecord} />
    </Panel>
  );
}
