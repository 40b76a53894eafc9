import { Alert, Button, Group, Modal, Stack, type ModalProps } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import type { BenchConfig } from '../../shared/bench/config';
import { Form } from '../components/Form';
import { saveChange } from './store';
import { useTask } from './use-task';

interface EditDialogProps {
  title: string;
  size?: ModalProps['size'];
  /** May throw, to refuse with a message. */
  change(config: BenchConfig): BenchConfig;
  onClose(): void;
  children: ReactNode;
}

/** A form that changes the bench on Save, and stays open with the reason when it cannot. */
export function EditDialog({ title, size, change, onClose, children }: EditDialogProps): ReactElement {
  const task = useTask();
  const save = (): void => task.run(() => saveChange(change).then(onClose));

  return (
    <Modal opened title={title} size={size} onClose={onClose} closeOnClickOutside={false}>
      <Form onSubmit={save} onChange={task.forgetProblem}>
        <Stack gap="sm">
          {children}
          {task.problem && <Alert color="red">{task.problem}</Alert>}
          <Group justify="flex-end" gap="xs">
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <Button type="submit" loading={task.running}>
              Save
            </Button>
          </Group>
        </Stack>
      </Form>
    </Modal>
  );
}
