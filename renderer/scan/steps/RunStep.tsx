import { Button, Group, NativeSelect, Progress, SegmentedControl, Text } from '@mantine/core';
import { IconPlayerPause, IconPlayerPlay, IconPlayerStop, IconRepeat } from '@tabler/icons-react';
import { useMemo, useState, type ReactElement, type ReactNode } from 'react';
import type { ScanRun } from '../../../shared/ipc/scan';
import { formatDuration } from '../../../shared/runs/time';
import { hasEnded, type ScanPhase } from '../../../shared/scan/state';
import { Kinetics } from '../../analysis/Kinetics';
import { Results } from '../../analysis/Results';
import { api } from '../../api';
import { confirm } from '../../components/confirm';
import { attempt } from '../../notices';
import { ExportButton } from '../../runs/ExportButton';
import { showRun } from '../../runs/store';
import { SampleIdField } from '../../runs/TagFields';
import { resumeScan, resumeStored, startScan } from '../actions';
import { plateOf } from '../edits';
import { useStageMm } from '../hooks';
import { Facts, Hint, Notice, Panel, Row } from '../parts';
import { SampleMap } from '../SampleMap';
import { useScan } from '../store';
import { formatPlace } from '../words';
import { FrameExport } from './FrameExport';

type View = 'Readings' | 'Kinetics' | 'Results';

const PHASE_WORDS: Record<ScanPhase, string> = {
  preparing: 'Getting ready…',
  running: 'Scanning',
  waiting: 'Waiting for the next cycle',
  pausing: 'Pausing…',
  paused: 'Paused',
  ending: 'Finishing…',
  completed: 'Scan complete',
  aborted: 'Scan aborted',
  failed: 'Scan failed',
};

async function abort(): Promise<void> {
  const message = 'The stage stops. What has been recorded so far is kept.';
  if (await confirm({ title: 'Abort the scan?', message, confirmLabel: 'Abort scan', danger: true }))
    await api.scan.abort();
}

function WhileRunning({ phase }: { phase: ScanPhase }): ReactElement {
  return (
    <Row>
      {phase === 'paused' ? (
        <Button
          leftSection={<IconPlayerPlay size={16} aria-hidden />}
          onClick={() => void attempt(resumeScan())}
        >
          Resume
        </Button>
      ) : (
        <Button
          variant="default"
          disabled={phase === 'pausing' || phase === 'ending'}
          leftSection={<IconPlayerPause size={16} aria-hidden />}
          onClick={() => void attempt(api.scan.pause())}
        >
          Pause
        </Button>
      )}
      <Button
        variant="outline"
        color="red"
        disabled={phase === 'ending'}
        leftSection={<IconPlayerStop size={16} aria-hidden />}
        onClick={() => void attempt(abort())}
      >
        Abort
      </Button>
    </Row>
  );
}

function Afterwards({ run: { runId, protocol, state } }: { run: ScanRun }): ReactNode {
  const usesSampleIds = useScan((scan) => scan.usesSampleIds);
  if (runId === undefined) return null;
  return (
    <>
      {protocol.kind === 'wells' ? <ExportButton runId={runId} /> : <FrameExport />}
      {protocol.kind === 'wells' && state.done < state.total && (
        <Button
          variant="default"
          leftSection={<IconPlayerPlay size={16} aria-hidden />}
          onClick={() => void attempt(resumeStored(runId))}
        >
          Read the rest
        </Button>
      )}
      {usesSampleIds && state.phase === 'completed' && (
        <SampleIdField kind="scan" label="Sample ID for the next scan" />
      )}
      <Row>
        <Button
          variant="default"
          leftSection={<IconRepeat size={16} aria-hidden />}
          onClick={() => void attempt(startScan(protocol), 'The scan did not start')}
        >
          Run again
        </Button>
        <Button variant="default" onClick={() => showRun(runId)}>
          Show in Runs
        </Button>
      </Row>
    </>
  );
}

/** What the progress counts. */
function unitOfProgress({ protocol, preview, state }: ScanRun): string {
  if (preview.imaging) return preview.imaging.tdi ? 'passes' : 'frames';
  const isOneReadingAWell = protocol.plate && !protocol.sites && state.total === preview.count;
  return isOneReadingAWell ? 'wells' : 'readings';
}

function Running({ run }: { run: ScanRun }): ReactElement {
  const { runId, protocol, preview, state, channels, wells, cycle } = run;
  const { phase, done, total, leftS, fault, problems } = state;
  const [shown, show] = useState<string>();
  const index = Math.max(
    0,
    channels.findIndex(({ name }) => name === shown),
  );
  const channel = channels[index];
  const heat = useMemo(
    () =>
      channel && {
        unit: channel.unit,
        values: new Map([...wells].map(([well, values]) => [well, values[index] ?? null])),
      },
    [channel, index, wells],
  );
  const stageMm = useStageMm();
  const ended = hasEnded(phase);
  const cycles = total / preview.count;
  const failed = [...wells.values()].filter((values) => values.includes(null)).length;
  const [picked, pick] = useState<View>();
  const plate = plateOf(protocol);
  const analysis = protocol.kind === 'wells' ? protocol.analysis : undefined;
  const views: View[] = ['Readings'];
  if (runId !== undefined && channel && plate && cycles > 1) views.push('Kinetics');
  if (runId !== undefined && analysis) views.push('Results');
  const view = picked ?? (phase === 'completed' && analysis ? 'Results' : 'Readings');
  const names = channels.map(({ name }) => name);
  return (
    <>
      <Panel title={protocol.name} size={view === 'Readings' ? undefined : 'narrow'}>
        <Group justify="space-between" wrap="nowrap">
          <Text size="lg" fw={650} role="status" aria-label="Scan status">
            {PHASE_WORDS[phase]}
          </Text>
          <Text size="sm">
            {done} of {total} {unitOfProgress(run)}
          </Text>
        </Group>
        <Progress
          size="lg"
          value={(100 * done) / total}
          color={phase === 'completed' ? 'teal' : fault ? 'orange' : undefined}
          aria-label="Scan progress"
        />
        <Facts
          label="Progress"
          facts={[
            ['Time left', !ended && `About ${formatDuration(leftS < 10 ? leftS : Math.round(leftS))}`],
            ['Cycle', cycles > 1 && `${state.cycle} of ${cycles}`],
            ['Stage', stageMm && formatPlace(stageMm)],
          ]}
        />
        <Notice kind={phase === 'failed' ? 'problem' : 'warning'}>{fault?.message}</Notice>
        <Notice kind="problem">{problems.join(' ')}</Notice>
        <Notice kind="warning">
          {failed > 0 && `A reading is missing at ${failed} of the places. The CSV gives the reason.`}
        </Notice>
        {ended ? <Afterwards run={run} /> : <WhileRunning phase={phase} />}
        {views.length > 1 && <SegmentedControl aria-label="Show" data={views} value={view} onChange={pick} />}
        {view === 'Readings' && channels.length > 1 && (
          <NativeSelect
            label="Heat map of"
            value={channel?.name}
            data={names}
            onChange={(event) => show(event.currentTarget.value)}
          />
        )}
        {channel && protocol.sites && !protocol.areaMm && (
          <Hint>The heat map shows the mean over the sites.</Hint>
        )}
        {view === 'Readings' && cycles > 1 && <Hint>The heat map shows cycle {cycle}.</Hint>}
      </Panel>
      <Panel size="wide" title={view === 'Readings' ? undefined : view}>
        {runId !== undefined && view === 'Results' && <Results {...{ runId, plate }} />}
        {runId !== undefined && plate && view === 'Kinetics' && (
          <Kinetics {...{ runId, plate }} channels={names} analysed={analysis?.channel} />
        )}
        {view === 'Readings' && (
          <SampleMap
            label={channel ? `Heat map of ${channel.name}` : 'Frames taken'}
            {...{ protocol, preview, heat }}
            // Afterwards the cross would only hide the last result.
            stageMm={ended ? undefined : stageMm}
            framesDone={done}
          />
        )}
      </Panel>
    </>
  );
}

export function RunStep(): ReactNode {
  const run = useScan((state) => state.run);
  return run && <Running key={run.runId} run={run} />;
}
