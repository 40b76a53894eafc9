import { Alert, Button, Group, Progress, Stack, Text } from '@mantine/core';
import { IconPlayerPause, IconPlayerPlay, IconPlayerSkipForward, IconPlayerStop } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { SequenceProgress } from '../../shared/ipc/sequences';
import { api } from '../api';
import { confirmHoming } from '../components/confirm';
import { attempt } from '../notices';
import { LiveOutputs } from './LiveOutputs';
import { Question } from './Question';

function statusWords({ phase, number = '1', scan }: SequenceProgress): string {
  if (phase === 'ending') return 'Stopping the axes and setting the safe states…';
  if (phase === 'paused') return `Paused ${scan ? 'in' : 'before'} step ${number}.`;
  return phase === 'pausing' ? `Pauses after step ${number}.` : `Running step ${number}.`;
}

async function resume({ scan }: SequenceProgress): Promise<void> {
  const home = scan?.fault?.code === 'not-homed';
  if (!home || (await confirmHoming('Home the stage first?', 'Home and go on')))
    await attempt(api.sequences.resume({ home }));
}

export function RunningControls({ progress }: { progress: SequenceProgress }): ReactElement {
  const { phase, question, wanted, scan, checks, onTwin } = progress;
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
      <LiveOutputs progress={progress} />
      {question !== undefined && wanted && <Question key={wanted.id} question={question} wanted={wanted} />}
    </Stack>
  );
}
