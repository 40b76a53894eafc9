import { Alert, Button, Group, Modal, Stack, type ModalProps } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import type { BenchConfig } from '../../shared/bench/config';
import { useBench } from '../bench-store';
import { Form } from '../components/Form';
import { saveChange } from './store';
import { useTask } from './use-task';
import { whyItWaits } from './WaitNotice';

interface EditDialogProps {
  title: string;
  size?: ModalProps['size'];
  /** May throw, to refuse with a message. */
  change(config: BenchConfig): BenchConfig;
  /** What else Save does, once the bench is saved. */
  afterSave?(): Promise<void>;
  onClose(): void;
  children: ReactNode;
}

/** A form that changes the bench on Save, and stays open with the reason when it cannot. */
export function EditDialog(props: EditDialogProps): ReactElement {
  const { title, size, change, afterSave, onClose, children } = props;
  const task = useTask();
  const waits = useBench((state) => (task.running ? undefined : whyItWaits(state, change)));
  const problem = task.problem ?? waits;
  const save = (): void => task.run(() => saveChange(change).then(afterSave).then(onClose));

  return (
    <Modal opened title={title} size={size} onClose={onClose} closeOnClickOutside={false}>
      <Form onSubmit={save} onChange={task.forgetProblem}>
        <Stack gap="sm">
          {children}
          {problem && <Alert color="red">{problem}</Alert>}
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
