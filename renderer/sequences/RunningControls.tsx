import { Alert, Button, Group, Progress, Stack, Text, TextInput } from '@mantine/core';
import {
  IconMessageQuestion,
  IconPlayerPause,
  IconPlayerPlay,
  IconPlayerSkipForward,
  IconPlayerStop,
} from '@tabler/icons-react';
import { useState, type ReactElement } from 'react';
import type { SequenceProgress } from '../../shared/ipc/sequences';
import { api } from '../api';
import { confirmHoming } from '../components/confirm';
import { Form } from '../components/Form';
import { attempt } from '../notices';

function Question({ question }: { question: string }): ReactElement {
  const [answer, setAnswer] = useState('');
  return (
    <Alert icon={<IconMessageQuestion aria-hidden />} p="xs">
      <Form onSubmit={() => attempt(api.sequences.answer(answer))}>
        <Text size="sm" fw={600} mb={6} style={{ overflowWrap: 'anywhere' }}>
          {question}
        </Text>
        <Group gap="xs" wrap="nowrap">
          <TextInput
            flex={1}
            size="xs"
            autoFocus
            maxLength={2000}
            aria-label="Answer"
            placeholder="Answer, if there is one"
            value={answer}
            onChange={(event) => setAnswer(event.currentTarget.value)}
          />
          <Button size="xs" type="submit">
            Continue
          </Button>
        </Group>
      </Form>
    </Alert>
  );
}

function statusWords({ phase, number = '1', scan }: SequenceProgress): string {
  if (phase === 'ending') return 'Stopping the axes and setting the safe states…';
  if (phase === 'paused') return `Paused ${scan ? 'in' : 'before'} step ${number}. Outputs stay as they are.`;
  return phase === 'pausing' ? `Pauses after step ${number}.` : `Running step ${number}.`;
}

async function resume({ scan }: SequenceProgress): Promise<void> {
  const home = scan?.fault?.code === 'not-homed';
  if (!home || (await confirmHoming('Home the stage first?', 'Home and go on')))
    await attempt(api.sequences.resume({ home }));
}

export function RunningControls({ progress }: { progress: SequenceProgress }): ReactElement {
  const { phase, question, scan, checks, onTwin } = progress;
  const held = phase === 'paused' || phase === 'pausing';
  return (
    <Stack gap="xs">
      <Group gap="xs" grow>
        <Button
          disabled={phase === 'ending'}
          leftSection={
            held ? <IconPlayerPlay size={16} aria-hidden /> : <IconPlayerPause size={16} aria-hidden />
          }
          onClick={() => void (held ? resume(progress) : attempt(api.sequences.pause()))}
        >
          {held ? 'Resume' : 'Pause'}
        </Button>
        <Button
          variant="default"
          disabled={phase !== 'paused'}
          leftSection={<IconPlayerSkipForward size={16} aria-hidden />}
          onClick={() => void attempt(api.sequences.step())}
        >
          Step
        </Button>
        <Button
          color="red"
          variant="outline"
          leftSection={<IconPlayerStop size={16} aria-hidden />}
          onClick={() => void attempt(api.sequences.abort())}
        >
          Abort
        </Button>
      </Group>
      <Text size="sm">
        {onTwin && <b>On the simulator. </b>}
        {statusWords(progress)}
        {checks.passed + checks.failed > 0 && ` Checks: ${checks.passed} passed, ${checks.failed} failed.`}
      </Text>
      {scan && (
        <Progress aria-label="Progress of the scan" value={(100 * scan.done) / Math.max(1, scan.total)} />
      )}
      {scan?.fault && (
        <Alert color="orange" p="xs">
          {scan.fault.message}
        </Alert>
      )}
      {question !== undefined && (
        <Question key={JSON.stringify([progress.number, progress.laps])} question={question} />
      )}
    </Stack>
  );
}
