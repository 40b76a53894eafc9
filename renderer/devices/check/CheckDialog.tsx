import { Alert, Button, Group, Modal, ScrollArea, Stack, Text } from '@mantine/core';
import { useCallback, useEffect, useState, type ReactElement } from 'react';
import { checkSummary, isOpenStep, type CheckStep } from '../../../shared/bench/check';
import type { DevicePlace } from '../../../shared/bench/edits';
import { messageOf } from '../../../shared/errors';
import { api, events } from '../../api';
import { attempt, attemptSave } from '../../notices';
import { CheckRow } from './CheckRow';

interface CheckDialogProps extends DevicePlace {
  device: string;
  onClose(): void;
}

export function CheckDialog({ line, address, device, onClose }: CheckDialogProps): ReactElement {
  const [steps, setSteps] = useState<CheckStep[]>([]);
  const [problem, setProblem] = useState<string>();
  const act = useCallback((work: Promise<unknown>): void => {
    setProblem(undefined);
    work.catch((error: unknown) => setProblem(messageOf(error)));
  }, []);
  useEffect(() => {
    const stopListening = events.check.changed((state) => {
      if (state.place.line === line && state.place.address === address) setSteps(state.steps);
    });
    act(api.check.open({ place: { line, address }, afresh: false }));
    return () => {
      stopListening();
      void attempt(api.check.leave());
    };
  }, [line, address, act]);
  const next = steps.find(isOpenStep);

  return (
    <Modal opened size={760} title={`Check ${device}`} closeOnClickOutside={false} onClose={onClose}>
      <Stack gap="xs">
        <Text size="sm" c="dimmed">
          Nothing moves or switches until you press for it. Closing sets what it switched to its safe state.
        </Text>
        {problem && <Alert color="red">{problem}</Alert>}
        <ScrollArea.Autosize
          mah="calc(100vh - 330px)"
          offsetScrollbars="present"
          viewportProps={{ tabIndex: 0, role: 'region', 'aria-label': 'Steps' }}
        >
          {steps.map((step) => (
            <CheckRow key={step.id} step={step} isNext={step === next} act={act} />
          ))}
        </ScrollArea.Autosize>
        <Group gap="xs">
          <Text role="status" size="sm" fw={600} flex={1}>
            {checkSummary(steps)}
          </Text>
          <Button
            variant="default"
            onClick={() => act(api.check.open({ place: { line, address }, afresh: true }))}
          >
            Start again
          </Button>
          <Button
            variant={next ? 'default' : 'filled'}
            disabled={steps.length === 0}
            onClick={() => void attemptSave(api.check.save())}
          >
            Save the result
          </Button>
        </Group>
        <Text size="xs" c="dimmed">
          The file has each step and the bytes on this line meanwhile. Please send it to Benchline's makers,
          also when all is well.
        </Text>
      </Stack>
    </Modal>
  );
}
