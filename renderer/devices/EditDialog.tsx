import { Alert, Button, Group, Modal, Stack, type ModalProps } from '@mantine/core';
import { useState, type ReactElement, type ReactNode, type SyntheticEvent } from 'react';
import type { BenchConfig } from '../../shared/bench/config';
import { messageOf } from '../../shared/errors';
import { saveChange } from './store';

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
  const [problem, setProblem] = useState<string>();
  const [saving, setSaving] = useState(false);

  async function save(event: SyntheticEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    if (event.currentTarget.querySelector('[aria-invalid="true"]'))
      return setProblem('Correct the marked field first.');
    setSaving(true);
    try {
      await saveChange(change);
      onClose();
    } catch (error) {
      setProblem(messageOf(error));
      setSaving(false);
    }
  }

  return (
    <Modal opened title={title} size={size} onClose={onClose} closeOnClickOutside={false}>
      <form onSubmit={(event) => void save(event)} onChange={() => setProblem(undefined)}>
        <Stack gap="sm">
          {children}
          {problem && <Alert color="red">{problem}</Alert>}
          <Group justify="flex-end" gap="xs">
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <Button type="submit" loading={saving}>
              Save
            </Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}
