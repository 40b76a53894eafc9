import { ActionIcon, Alert, Button, Card, Group, Tabs, Text, Title } from '@mantine/core';
import { IconPlayerPlay, IconRepeat, IconTrash } from '@tabler/icons-react';
import { useCallback, type ReactElement, type ReactNode } from 'react';
import type { PlateState } from '../../shared/analysis/plate-state';
import { countOf } from '../../shared/imported';
import type { RunDetails, RunSummary } from '../../shared/runs/records';
import { Kinetics } from '../analysis/Kinetics';
import { Results } from '../analysis/Results';
import { RunPlateMap } from '../analysis/RunPlateMap';
import { api } from '../api';
import { confirm } from '../components/confirm';
import { attempt } from '../notices';
import { ExportButton } from './ExportButton';
import { runAgain } from './run-again';
import { RunBadges } from './RunBadges';
import { RunChart } from './RunChart';
import { RunChecks } from './RunChecks';
import { RunFacts } from './RunFacts';
import { RunFrames } from './RunFrames';
import { RunPlate } from './RunPlate';
import classes from './runs.module.css';
import { EventTable, RowTable } from './RunTables';
import { useLoaded } from './use-loaded';
import { factsOf } from './words';

const INTERRUPTED =
  'Benchline ended without closing this run, as in a crash or a power cut. At most its last second is missing.';

async function remove({ id, name, rowCount }: RunDetails): Promise<void> {
  const message = `“${name}” (run ${id}) and its ${countOf(rowCount, 'row')} will be gone for good. Exported files are not touched.`;
  if (await confirm({ title: 'Delete this run?', message, confirmLabel: 'Delete run', danger: true }))
    await attempt(api.runs.delete(id));
}

function Heading({ run }: { run: RunDetails }): ReactElement {
  const running = run.status === 'running';
  const resumable = run.kind === 'scan' && run.channels.length > 0 && !running && run.status !== 'completed';
  return (
    <div>
      <Group gap="xs" justify="end">
        <Title order={2} flex={1} miw={160} lineClamp={1} title={run.name}>
          {run.name}
        </Title>
        {resumable && (
          <Button
            variant="light"
            leftSection={<IconPlayerPlay size={16} aria-hidden />}
            onClick={() => void attempt(runAgain(run, { resume: true }))}
          >
            Resume
          </Button>
        )}
        <Button
          variant="default"
          disabled={running}
          leftSection={<IconRepeat size={16} aria-hidden />}
          onClick={() => void attempt(runAgain(run))}
        >
          Run again
        </Button>
        <ExportButton runId={run.id} />
        <ActionIcon
          size={36}
          variant="default"
          aria-label="Delete"
          title="Delete"
          disabled={running}
          onClick={() => void remove(run)}
        >
          <IconTrash size={18} aria-hidden />
        </ActionIcon>
      </Group>
      <Group gap={6} mt={2}>
        <Text size="xs" c="dimmed">
          {factsOf(run)}
        </Text>
        <RunBadges run={run} />
      </Group>
    </div>
  );
}

function tabsOf(run: RunDetails, state: PlateState | undefined): [name: string, content: ReactNode][] {
  const measured = run.channels.length > 0;
  const plate = measured && run.plate;
  const channels = run.channels.map(({ name }) => name);
  const tabs: [string, ReactNode][] = [
    ['Results', state?.analysis && <Results runId={run.id} plate={run.plate} />],
    ['Plate', plate && <RunPlate run={run} plate={plate} labels={state?.labels} />],
    [
      'Kinetics',
      plate && run.places?.includes('cycle') && (
        <Kinetics runId={run.id} {...{ plate, channels }} analysed={state?.analysis?.channel} />
      ),
    ],
    ['Plate map', plate && state && <RunPlateMap run={run} plate={plate} stored={state} />],
    ['Frames', run.places?.includes('frame') && <RunFrames run={run} />],
    ['Parts', run.parts && <RunChecks run={run} />],
    ['Chart', measured && <RunChart runId={run.id} live={run.status === 'running'} tools />],
    ['Checks', !run.parts && Boolean(run.checks?.length) && <RunChecks run={run} />],
    ['Table', <RowTable run={run} labels={state?.labels} />],
    ['Events', <EventTable run={run} />],
    ['Notes and details', <RunFacts run={run} />],
  ];
  return tabs.filter(([, content]) => content);
}

/** A tab's value goes into `aria-controls`, where a space would part it into several ids. */
const idOf = (tabName: string): string => tabName.replaceAll(' ', '-');

async function loadRun(id: number): Promise<[RunDetails, PlateState?]> {
  const run = await api.runs.get(id);
  return run.kind === 'scan' ? [run, await api.analysis.setup(id)] : [run];
}

export function RunView({ summary }: { summary: RunSummary }): ReactElement {
  // The list is read again every few seconds, and the details only when it shows a change.
  const seen = JSON.stringify(summary);
  const [run, state] =
    useLoaded(useCallback(() => loadRun((JSON.parse(seen) as RunSummary).id), [seen])) ?? [];
  const tabs = run ? tabsOf(run, state) : [];
  const message = run?.status === 'interrupted' ? INTERRUPTED : run?.message;
  return (
    <Card flex={1} miw={0} p="sm" component="section" aria-label="Chosen run" style={{ overflow: 'auto' }}>
      {run && (
        <>
          <Heading run={run} />
          {message && (
            <Alert mt="xs" p="xs" flex="none" role="note" color={run.status === 'failed' ? 'red' : 'orange'}>
              {message}
            </Alert>
          )}
          <Tabs
            mih={300}
            defaultValue={tabs[0] && idOf(tabs[0][0])}
            keepMounted={false}
            className={classes.panel}
            style={{ gap: 0 }}
          >
            <Tabs.List>
              {tabs.map(([name]) => (
                <Tabs.Tab key={name} value={idOf(name)}>
                  {name}
                </Tabs.Tab>
              ))}
            </Tabs.List>
            {tabs.map(([name, content]) => (
              <Tabs.Panel key={name} value={idOf(name)} className={classes.panel}>
                {content}
              </Tabs.Panel>
            ))}
          </Tabs>
        </>
      )}
    </Card>
  );
}
