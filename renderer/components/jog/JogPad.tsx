import { Button, Group, Stack, Text } from '@mantine/core';
import { IconDeviceGamepad2, IconHome, IconLock } from '@tabler/icons-react';
import { useState, type ReactElement } from 'react';
import type { AxisRole } from '../../../shared/bench/axis-state';
import { Choice } from './Choice';
import { HeldControls } from './held-controls';
import { homeAfterAsking } from './home-axes';
import { useJogStore } from './jog-store';
import { SingleGroup, TableGroup } from './JogGroups';
import { useGamepad } from './use-gamepad';
import { useJogAxes } from './use-jog-axes';
import { useJogKeys } from './use-jog-keys';

interface JogPadProps {
  /** Every axis, unless given. */
  roles?: readonly AxisRole[];
  /** Called for the gamepad's A button. */
  onRecord?: () => void;
}

/** Moves the axes by mouse, keyboard and gamepad. Show one at a time, at least 320 px wide. */
export function JogPad({ roles, onRecord }: JogPadProps): ReactElement {
  const axes = useJogAxes(roles);
  const mode = useJogStore((store) => store.mode);
  const [held] = useState(() => new HeldControls());
  useJogKeys(held, axes, mode);
  const hasGamepad = useGamepad(held, axes, onRecord);

  const [x, y] = ['x', 'y'].map((role) => axes.find((axis) => axis.kind === 'table' && axis.role === role));
  const unhomed = axes.filter((axis) => axis.isFree && !axis.description?.homed);
  const lockedBy = axes.find((axis) => axis.lockedBy)?.lockedBy;

  return (
    <Stack gap="sm" role="group" aria-label="Jog pad">
      <Group gap="xs" wrap="nowrap">
        <Choice
          label="Jog mode"
          options={[{ text: 'Step' }, { text: 'Hold to move' }]}
          chosen={mode === 'step' ? 0 : 1}
          onChoose={(index) => useJogStore.setState({ mode: index === 0 ? 'step' : 'hold' })}
        />
        {unhomed.length > 0 && !lockedBy && (
          <Button
            size="compact-xs"
            h={26}
            leftSection={<IconHome size={14} aria-hidden />}
            disabled={unhomed.some((axis) => axis.moving)}
            onClick={() => void homeAfterAsking(unhomed)}
          >
            Home to begin
          </Button>
        )}
      </Group>
      {lockedBy && (
        <Group gap={6} wrap="nowrap" c="orange" role="status">
          <IconLock size={16} aria-hidden />
          <Text size="xs">Locked: in use by {lockedBy}.</Text>
        </Group>
      )}
      {x && y && <TableGroup held={held} x={x} y={y} />}
      {axes.map((axis) => axis.kind !== 'table' && <SingleGroup key={axis.name} held={held} axis={axis} />)}
      <Text size="xs" c="dimmed">
        Arrow keys move X and Y, and Page Up and Down the focus. Shift goes a tenth as far or as fast.
      </Text>
      <Group gap={6} wrap="nowrap" align="flex-start" c={hasGamepad ? 'teal' : 'dimmed'}>
        <IconDeviceGamepad2 size={16} aria-hidden style={{ flex: 'none' }} />
        <Text size="xs" role="status">
          {hasGamepad
            ? `Gamepad ready. Left stick: X and Y. Right stick: focus.${onRecord ? ' A: record.' : ''}`
            : 'To use a gamepad, plug it in and press a button.'}
        </Text>
      </Group>
    </Stack>
  );
}
