import { Alert, Button, Group, Modal, Stack, Text, type ModalProps } from '@mantine/core';
import { useEffect, useRef, useState, type ReactElement, type ReactNode } from 'react';
import type { BenchConfig } from '../../shared/bench/config';
import { sameWiring } from '../../shared/bench/wiring';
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
  /** It holds long work, so that leaving without saving takes a second step. */
  hasUnsavedWork?: boolean;
  children: ReactNode;
}

/** A form that changes the bench on Save, and stays open with the reason when it cannot. */
export function EditDialog(props: EditDialogProps): ReactElement {
  const { title, size, change, afterSave, onClose, hasUnsavedWork, children } = props;
  const [leaving, setLeaving] = useState(false);
  const task = useTask();
  const waits = useBench((state) => (task.running ? undefined : whyItWaits(state, change)));
  const problem = task.problem ?? waits;
  const [reconnects, setReconnects] = useState(false);
  const changeAndNote = (config: BenchConfig): BenchConfig => {
    const changed = change(config);
    setReconnects(!sameWiring(config, changed));
    return changed;
  };
  const save = (): void => task.run(() => saveChange(changeAndNote).then(afterSave).then(onClose));
  const buttons = useRef<HTMLDivElement>(null);
  // In a tall dialog, the refusal and the buttons would otherwise be below the edge.
  useEffect(() => {
    if (task.problem) buttons.current?.scrollIntoView({ block: 'center' });
  }, [task.problem]);
  const leave = hasUnsavedWork ? (): void => setLeaving(true) : onClose;
  const goOn = (): void => {
    task.forgetProblem();
    setLeaving(false);
  };

  return (
    <Modal opened title={title} size={size} onClose={leave} closeOnClickOutside={false}>
      <Form onSubmit={save} onChange={goOn}>
        <Stack gap="sm">
          {children}
          {problem && <Alert color="red">{problem}</Alert>}
          <Group ref={buttons} justify="flex-end" gap="xs">
            {task.running && reconnects && (
              <Text size="sm" c="dimmed" role="status" flex={1}>
                Connecting to every device again…
              </Text>
            )}
            {leaving && (
              <>
                <Text size="sm" role="alert">
                  Your changes are not saved.
                </Text>
                <Button variant="outline" color="red" onClick={onClose}>
                  Discard changes
                </Button>
              </>
            )}
            <Button variant="default" onClick={leaving ? goOn : leave}>
              {leaving ? 'Keep editing' : 'Cancel'}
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
