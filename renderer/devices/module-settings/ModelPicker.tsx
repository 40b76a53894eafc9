import { Alert, Button, Group, NativeSelect, Stack, Text } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { MODELS } from '../../../shared/dcon/models';
import { api } from '../../api';
import { useTask } from '../use-task';
import type { ModuleProps } from './module-props';

const CHOICES = [
  { value: '', label: 'Choose…' },
  ...MODELS.map(({ name, label, description }) => ({ value: name, label: `${label}: ${description}` })),
];

export function ModelPicker({
  place,
  sheet,
  reload,
}: Pick<ModuleProps, 'place' | 'sheet' | 'reload'>): ReactElement {
  const [model, setModel] = useState(sheet.model ?? '');
  const task = useTask();
  const choose = (): void => task.run(() => api.modules.remember({ place, change: { model } }).then(reload));

  return (
    <Stack gap="xs">
      <Text size="sm">
        This module calls itself “{sheet.name}”, which does not tell Benchline what it is. Choose the model on
        its label, and choose with care: a command that reads one kind of module can switch the outputs of
        another.
      </Text>
      <Group gap="xs" align="flex-end" wrap="nowrap">
        <NativeSelect
          label="Model"
          flex={1}
          data={CHOICES}
          value={model}
          onChange={(event) => setModel(event.currentTarget.value)}
        />
        <Button disabled={!model || model === sheet.model} loading={task.running} onClick={choose}>
          Use this model
        </Button>
      </Group>
      {task.problem && <Alert color="red">{task.problem}</Alert>}
    </Stack>
  );
}
