import { Group, MultiSelect, NativeSelect } from '@mantine/core';
import { useCallback, type ReactElement } from 'react';
import { xChoicesOf } from '../../shared/runs/chart';
import { channelHeading } from '../../shared/runs/headings';
import type { RunDetails } from '../../shared/runs/records';
import { api } from '../api';
import { AxesMenu } from '../components/chart/AxesMenu';
import { ChartKind } from '../components/chart/ChartKind';
import { XyControls } from '../components/chart/XyControls';
import { choose, type ChartChoices } from './chart-choices';
import { useLoaded } from './use-loaded';

/** With the run itself, one for each colour. */
const MOST_OTHERS = 6;
const RUNS_OFFERED = 5000;
const RUNS_LISTED = 50;

function OtherRuns({ id, others }: { id: number; others: number[] }): ReactElement {
  const found = useLoaded(useCallback(() => api.runs.list({ filter: {}, count: RUNS_OFFERED }), []));
  const runs = found?.runs.filter((run) => run.id !== id && run.rowCount > 0) ?? [];
  return (
    <MultiSelect
      size="xs"
      flex={1}
      miw={170}
      aria-label="Compare with"
      placeholder={others.length === 0 ? 'Compare with other runs' : undefined}
      nothingFoundMessage="No other run"
      searchable
      limit={RUNS_LISTED}
      maxValues={MOST_OTHERS}
      comboboxProps={{ width: 340, position: 'bottom-end' }}
      data={runs.map((run) => ({
        value: String(run.id),
        label: [`Run ${run.id}: ${run.name}`, run.sampleId].filter(Boolean).join(' · '),
      }))}
      value={others.map(String)}
      onChange={(ids) => choose(id, { others: ids.map(Number) })}
    />
  );
}

export function ChartTools({ run, choices }: { run: RunDetails; choices: ChartChoices }): ReactElement {
  const { id, channels } = run;
  const { isXy, others, x, y, fit, axes } = choices;
  return (
    <Group gap="xs" flex="none">
      <ChartKind isXy={isXy} onChange={(isXy) => choose(id, { isXy })} />
      {isXy && (
        <XyControls
          xs={xChoicesOf(run)}
          ys={channels}
          choice={{ x, y, fit }}
          onChange={(xy) => choose(id, xy)}
        />
      )}
      {!isXy && others.length > 0 && (
        <NativeSelect
          size="xs"
          aria-label="Channel to compare"
          data={channels.map((channel) => ({ value: channel.name, label: channelHeading(channel) }))}
          value={y}
          onChange={(event) => choose(id, { y: event.currentTarget.value })}
        />
      )}
      {!isXy && (
        <AxesMenu
          units={channels.map(({ unit }) => unit)}
          choices={axes}
          onChange={(axes) => choose(id, { axes })}
        />
      )}
      <OtherRuns id={id} others={others} />
    </Group>
  );
}
