import { Button, Card, Stack, Title } from '@mantine/core';
import { IconChartLine } from '@tabler/icons-react';
import { useEffect, type ReactElement, type ReactNode } from 'react';
import { channelsOf } from '../../shared/bench/channels';
import { useBench } from '../bench-store';
import { EmptyState } from '../components/EmptyState';
import { Screen } from '../components/Screen';
import { navigate } from '../navigation';
import { useRepeat } from '../use-repeat';
import { ChosenAlarm } from './AlarmButton';
import { DownLines } from './DownLines';
import classes from './Live.module.css';
import { LiveChart } from './LiveChart';
import { NoteField } from './NoteField';
import { Outputs } from './Outputs';
import { Lamps, Readouts } from './Readouts';
import { RecordControl } from './RecordControl';
import { forgetState, refreshState, useLive } from './store';

const READOUT_PAUSE_MS = 250;

function Panel({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <Card p="sm" flex="none">
      <Stack gap="sm">
        <Title order={2} size="h4">
          {title}
        </Title>
        {children}
      </Stack>
    </Card>
  );
}

function NoInputs(): ReactElement {
  return (
    <EmptyState
      icon={IconChartLine}
      title="Nothing to chart yet"
      actions={<Button onClick={() => navigate('devices')}>Go to Devices</Button>}
    >
      This bench has no input channels. Find an input module on the Devices screen, and name the channels that
      you use.
    </EmptyState>
  );
}

export function LiveScreen(): ReactElement {
  useRepeat(refreshState, READOUT_PAUSE_MS);
  useEffect(() => forgetState, []);
  const hasInputs = useBench(({ bench }) => Boolean(bench && channelsOf(bench.config).length));
  const hasOutputs = useBench(({ bench }) => Boolean(bench?.config.outputs.length));
  const hasLamps = useLive(({ state }) => state?.inputs.some(({ kind }) => kind === 'digital'));
  const hasReadouts = useLive(({ state }) => state?.inputs.some(({ kind }) => kind !== 'digital'));
  return (
    <Screen
      title="Live"
      actions={
        hasInputs && (
          <>
            <NoteField />
            <RecordControl />
          </>
        )
      }
    >
      <DownLines />
      <ChosenAlarm />
      {hasReadouts && <Readouts />}
      <div className={classes.lower}>
        {hasInputs ? <LiveChart /> : <NoInputs />}
        {(hasOutputs || hasLamps) && (
          <section className={classes.side} aria-label="Outputs and digital inputs" tabIndex={0}>
            {hasOutputs && (
              <Panel title="Outputs">
                <Outputs />
              </Panel>
            )}
            {hasLamps && (
              <Panel title="Digital inputs">
                <Lamps />
              </Panel>
            )}
          </section>
        )}
      </div>
    </Screen>
  );
}
