import { Group, Stack, Text } from '@mantine/core';
import { IconArrowDown, IconArrowLeft, IconArrowRight, IconArrowUp } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { unitLabel } from '../../../shared/motion/units';
import { Choice } from './Choice';
import type { HeldControls } from './held-controls';
import { choose, JOG_SIZES, useJogStore } from './jog-store';
import classes from './jog.module.css';
import { JogButton } from './JogButton';
import { Readout } from './Readout';
import type { JogAxis } from './use-jog-axes';

function Sizes({ axis, of }: { axis: JogAxis; of: string }): ReactElement {
  const mode = useJogStore((store) => store.mode);
  const sizes = JOG_SIZES[mode][axis.unit];
  const what = mode === 'step' ? 'Step' : 'Speed';
  const unit = unitLabel(axis.unit, mode === 'step' ? 'position' : 'speed');
  return (
    <Group gap="xs" wrap="nowrap">
      <Text size="xs" c="dimmed" miw={80} flex="none">
        {what} ({unit})
      </Text>
      <Choice
        label={`${what} of ${of}`}
        options={sizes.map((size) => ({ text: String(size), name: `${size} ${unit}` }))}
        chosen={sizes.indexOf(axis.sizes[mode])}
        onChoose={(index) => choose(mode, axis.group, index)}
      />
    </Group>
  );
}

export function TableGroup({ held, x, y }: { held: HeldControls; x: JogAxis; y: JogAxis }): ReactElement {
  return (
    <Stack gap={8}>
      <Group wrap="nowrap" gap="xs">
        <Stack gap={8} flex={1} miw={0}>
          <Readout axis={x} />
          <Readout axis={y} />
        </Stack>
        <div className={classes.cross}>
          <JogButton held={held} axis={x} way={-1} icon={IconArrowLeft} area="left" />
          <JogButton held={held} axis={x} way={1} icon={IconArrowRight} area="right" />
          <JogButton held={held} axis={y} way={1} icon={IconArrowUp} area="up" />
          <JogButton held={held} axis={y} way={-1} icon={IconArrowDown} area="down" />
        </div>
      </Group>
      <Sizes axis={x} of={`${x.name} and ${y.name}`} />
    </Stack>
  );
}

export function SingleGroup({ held, axis }: { held: HeldControls; axis: JogAxis }): ReactElement {
  const isUpright = axis.role === 'focus' || axis.role === 'y';
  return (
    <Stack gap={4}>
      <Group wrap="nowrap" gap={4}>
        <Readout axis={axis} />
        <JogButton held={held} axis={axis} way={-1} icon={isUpright ? IconArrowDown : IconArrowLeft} />
        <JogButton held={held} axis={axis} way={1} icon={isUpright ? IconArrowUp : IconArrowRight} />
      </Group>
      <Sizes axis={axis} of={axis.name} />
    </Stack>
  );
}
