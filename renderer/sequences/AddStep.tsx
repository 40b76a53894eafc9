import { Button, Group, Menu } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { newStep } from '../../shared/sequence/new-step';
import type { Slot } from '../../shared/sequence/outline';
import type { StepKind } from '../../shared/sequence/step';
import { GROUP_COLORS, STEP_KINDS } from './step-kinds';
import { editSteps, useSequences } from './store';

const KINDS = Object.keys(STEP_KINDS) as StepKind[];

function KindItem({ kind, slot }: { kind: StepKind; slot: Slot }): ReactElement {
  const { equipment, sequence } = useSequences();
  const step = newStep(kind, equipment, sequence.steps);
  const { name, icon: Picture } = STEP_KINDS[kind];
  return (
    <Menu.Item
      leftSection={<Picture size={16} aria-hidden />}
      disabled={!step}
      title={step ? undefined : 'This bench has no device for this step'}
      onClick={() => step && editSteps({ insert: { slot, step } }, { control: 'fields' })}
    >
      {name}
    </Menu.Item>
  );
}

export function AddStep({ slot, label }: { slot: Slot; label: string }): ReactElement {
  return (
    <Menu position="bottom-start" returnFocus={false}>
      <Menu.Target>
        <Button
          size="compact-xs"
          variant={slot.parent ? 'subtle' : 'light'}
          leftSection={<IconPlus size={14} aria-hidden />}
          aria-label={label}
        >
          Add step
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        <Group align="start" gap={4} wrap="nowrap">
          {Object.keys(GROUP_COLORS).map((group) => (
            <div key={group} role="group" aria-label={group}>
              <Menu.Label>{group}</Menu.Label>
              {KINDS.filter((kind) => STEP_KINDS[kind].group === group).map((kind) => (
                <KindItem key={kind} kind={kind} slot={slot} />
              ))}
            </div>
          ))}
        </Group>
      </Menu.Dropdown>
    </Menu>
  );
}
