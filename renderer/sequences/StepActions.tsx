import { ActionIcon, Group } from '@mantine/core';
import { IconArrowDown, IconArrowUp, IconCopy, IconTrash, type Icon } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { nextSlot } from '../../shared/sequence/edit';
import type { StepNode } from '../../shared/sequence/outline';
import { editSteps, useSequences } from './store';

export function StepActions({ node }: { node: StepNode }): ReactElement {
  const { step, number, slot } = node;
  const move = (direction: 'up' | 'down'): void => {
    const to = nextSlot(useSequences.getState().sequence.steps, node, direction);
    if (to) editSteps({ remove: number, insert: { slot: to, step } }, { control: direction });
  };
  const copy = (): void =>
    editSteps(
      { insert: { slot: { ...slot, index: slot.index + 1 }, step: structuredClone(step) } },
      { control: 'fields' },
    );
  const actions: [control: string, label: string, icon: Icon, act: () => void][] = [
    ['up', `Move step ${number} up`, IconArrowUp, () => move('up')],
    ['down', `Move step ${number} down`, IconArrowDown, () => move('down')],
    ['copy', `Copy step ${number}`, IconCopy, copy],
    ['delete', `Delete step ${number}`, IconTrash, () => editSteps({ remove: number })],
  ];
  return (
    <Group gap={0} h={30} wrap="nowrap">
      {actions.map(([control, label, Picture, act]) => (
        <ActionIcon
          key={control}
          variant="subtle"
          color="gray"
          size={26}
          aria-label={label}
          title={label}
          data-control={control}
          data-repeats={control === 'up' || control === 'down' || undefined}
          onClick={act}
        >
          <Picture size={15} aria-hidden />
        </ActionIcon>
      ))}
    </Group>
  );
}
