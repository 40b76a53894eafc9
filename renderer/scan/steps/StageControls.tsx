import { ActionIcon, Button, Group, Text } from '@mantine/core';
import { IconTrash } from '@tabler/icons-react';
import { useEffect, useState, type ReactElement, type ReactNode } from 'react';
import type { Reading } from '../../../shared/bench/io-state';
import type { Place } from '../../../shared/ipc/scan';
import { api } from '../../api';
import { JogPad } from '../../components/jog/JogPad';
import { formatHeat } from '../../components/plate/heat';
import { attempt } from '../../notices';
import { goTo } from '../actions';
import { Panel } from '../parts';
import { isRunning, useScan } from '../store';

const READ_EVERY_MS = 200;
const ROLES = ['x', 'y', 'focus'] as const;

/** The signal under the objective, to find a well by. */
function LiveValue({ name, unit = '' }: { name: string; unit: string | undefined }): ReactElement {
  const [reading, setReading] = useState<Reading>();
  useEffect(() => {
    let [timer, wanted] = [0, true];
    const ask = async (): Promise<void> => {
      const answer = await api.scan.read(name).catch(() => undefined);
      if (!wanted) return;
      setReading(answer);
      timer = window.setTimeout(() => void ask(), READ_EVERY_MS);
    };
    void ask();
    return () => {
      wanted = false;
      window.clearTimeout(timer);
    };
  }, [name]);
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
      {input && <LiveValue name={input.name} unit={input.unit} />}
      <JogPad roles={ROLES} onRecord={onRecord} />
    </Panel>
  );
}

export function GoButton({
  place,
  name,
  children,
}: {
  place: Place;
  name?: string;
  children: ReactNode;
}): ReactElement {
  const [moving, setMoving] = useState(false);
  const go = async (): Promise<void> => {
    setMoving(true);
    await attempt(goTo(place));
    setMoving(false);
  };
  return (
    <Button
      variant="default"
      size={name ? 'compact-xs' : undefined}
      aria-label={name}
      loading={moving}
      onClick={() => void go()}
    >
      {children}
    </Button>
  );
}

interface RecordedProps {
  name: string;
  detail: string;
  place: Place;
  onRemove(): void;
}

export function RecordedRow({ name, detail, place, onRemove }: RecordedProps): ReactElement {
  return (
    <Group gap={6} wrap="nowrap" role="group" aria-label={`Recorded ${name}`}>
      <Text size="sm" fw={600} maw={110} truncate flex="none">
        {name}
      </Text>
      <Text size="xs" flex={1}>
        {detail}
      </Text>
      <GoButton place={place} name={`Go back to ${name}`}>
        Go
      </GoButton>
      <ActionIcon variant="subtle" color="gray" size="sm" aria-label={`Remove ${name}`} onClick={onRemove}>
        <IconTrash size={16} aria-hidden />
      </ActionIcon>
    </Group>
  );
}
