import { Card, Text, Title } from '@mantine/core';
import type { ReactElement } from 'react';
import { RunChart } from '../runs/RunChart';
import { Outcome } from './Outcome';
import { PartVerdict } from './PartVerdict';
import { RunningControls } from './RunningControls';
import { StartControls } from './StartControls';
import { isRunning, useSequences } from './store';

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
      {progress?.part && progress.verdicts && (
        <PartVerdict part={progress.part} verdicts={progress.verdicts} onTwin={progress.onTwin} />
      )}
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
