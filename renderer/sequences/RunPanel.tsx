import { Alert, Button, Card, Checkbox, Group, Progress, Stack, Text, TextInput, Title } from '@mantine/core';
import {
  IconFlask,
  IconMessageQuestion,
  IconPlayerPause,
  IconPlayerPlay,
  IconPlayerSkipForward,
  IconPlayerStop,
} from '@tabler/icons-react';
import { useState, type ReactElement } from 'react';
import type { SequenceProgress } from '../../shared/ipc/sequences';
import { api } from '../api';
import { confirm } from '../components/confirm';
import { attempt, showError } from '../notices';
import { RunChart } from '../runs/RunChart';
import { TagFields, useTags } from '../runs/TagFields';
import { Outcome } from './Outcome';
import { edit, isRunning, useSequences } from './store';

function StartControls(): ReactElement {
  const sequence = useSequences((state) => state.sequence);
  const errors = useSequences((state) => state.problems.filter(({ level }) => level === 'error').length);
  const [starting, setStarting] = useState(false);
  const empty = sequence.steps.length === 0;
  const start = async ({ paused = false, onTwin = false }): Promise<void> => {
    // A field that shows a complaint holds its earlier number, which is not what the user sees.
    const unfinished = document.querySelector<HTMLElement>('[data-control="fields"] [aria-invalid="true"]');
    unfinished?.focus();
    if (unfinished) return showError(`Correct the number first: ${unfinished.getAttribute('aria-label')}.`);
    setStarting(true);
    await attempt(api.sequences.start({ sequence, tags: useTags.getState(), paused, onTwin }));
    setStarting(false);
  };
  const blocked = empty || starting || errors > 0;
  return (
    <Stack gap="xs">
      <TagFields />
      <Checkbox
        size="xs"
        label="Read faster: disable the modules' other channels"
        checked={sequence.narrowChannels ?? false}
        onChange={(event) => edit({ ...sequence, narrowChannels: event.currentTarget.checked || undefined })}
      />
      <Group gap="xs" wrap="nowrap">
        <Button
          flex={1}
          px="xs"
          leftSection={<IconPlayerPlay size={16} aria-hidden />}
          disabled={blocked}
          onClick={() => void start({})}
        >
          Run
        </Button>
        <Button
          px="xs"
          variant="default"
          leftSection={<IconPlayerSkipForward size={16} aria-hidden />}
          disabled={blocked}
          onClick={() => void start({ paused: true })}
        >
          Step
        </Button>
        <Button
          px="xs"
          variant="default"
          leftSection={<IconFlask size={16} aria-hidden />}
          disabled={empty || starting}
          onClick={() => void start({ onTwin: true })}
        >
          Try on the simulator
        </Button>
      </Group>
      {errors > 0 && !empty && (
        <Text size="xs" c="red" role="status">
          {errors === 1 ? 'One problem keeps' : `${errors} problems keep`} it from running. See the steps
          marked in red.
        </Text>
      )}
    </Stack>
  );
}

function Question({ question }: { question: string }): ReactElement {
  const [answer, setAnswer] = useState('');
  return (
    <Alert icon={<IconMessageQuestion aria-hidden />} p="xs">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          void attempt(api.sequences.answer(answer));
        }}
      >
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
      </form>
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
  const question = {
    title: 'Home the stage?',
    message: 'It will travel to its home sensor. Check that its way is clear.',
    confirmLabel: 'Home and resume',
  };
  if (!home || (await confirm(question))) await attempt(api.sequences.resume({ home }));
}

function RunningControls({ progress }: { progress: SequenceProgress }): ReactElement {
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

export function RunPanel(): ReactElement {
  const progress = useSequences((state) => state.progress);
  const running = useSequences(isRunning);
  return (
    <Card
      w={440}
      flex="none"
      p="sm"
      component="section"
      aria-label="Run"
      style={{ gap: 'var(--mantine-spacing-xs)', overflowY: 'auto' }}
    >
      <Title order={2}>Run</Title>
      {running && progress ? <RunningControls progress={progress} /> : <StartControls />}
      {progress?.outcome && <Outcome progress={progress} outcome={progress.outcome} />}
      {progress ? (
        <RunChart key={progress.runId} runId={progress.runId} live={running} />
      ) : (
        <Text size="sm" c="dimmed" ta="center" m="auto" maw={280}>
          Readings are charted here. However a run ends, its axes stop and its outputs go to their safe
          states.
        </Text>
      )}
    </Card>
  );
}
