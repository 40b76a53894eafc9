import { Alert, Button, Group, Text } from '@mantine/core';
import { IconBolt } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { SequenceProgress } from '../../shared/ipc/sequences';
import { allSteps } from '../../shared/sequence/outline';
import { named } from '../../shared/sequence/equipment';
import { settingWords } from '../../shared/sequence/words';
import { api } from '../api';
import { attempt } from '../notices';
import { useSequences } from './store';

/** What is on while the sequence waits for a person, and the offer to make it safe. */
export function LiveOutputs({ progress }: { progress: SequenceProgress }): ReactElement | undefined {
  const { phase, live, madeSafe, question } = progress;
  const outputs = useSequences((state) => state.equipment.outputs);
  const hasChecks = useSequences((state) =>
    allSteps(state.sequence.steps).some(({ step }) => step === 'check'),
  );
  const isWaiting = phase === 'paused' || phase === 'pausing' || question !== undefined;
  if (!isWaiting || (live.length === 0 && !madeSafe)) return undefined;
  const canMakeSafe = phase === 'paused' && live.some(({ name }) => named(outputs, name)?.safe !== undefined);
  return (
    <Alert color={live.length > 0 ? 'orange' : 'gray'} icon={<IconBolt aria-hidden />} p="xs" flex="none">
      <Group gap="xs" wrap="nowrap" align="start">
        <div style={{ flex: 1 }}>
          {live.length > 0 && (
            <Text size="sm" fw={600}>
              Still live: {settingWords(live)}.
            </Text>
          )}
          {madeSafe && (
            <Text size="sm">The safe states are set. Going on sets {settingWords(madeSafe)} again.</Text>
          )}
          {hasChecks && canMakeSafe && !madeSafe && (
            <Text size="xs">After the safe states, this run cannot pass.</Text>
          )}
        </div>
        {canMakeSafe && (
          <Button size="xs" variant="default" onClick={() => void attempt(api.sequences.makeSafe())}>
            Set safe states
          </Button>
        )}
      </Group>
    </Alert>
  );
}
