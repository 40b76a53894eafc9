import type { ReactElement } from 'react';
import { formatNumber } from '../../shared/numbers';
import { channelHeading, PLACE_COLUMNS } from '../../shared/runs/headings';
import { missingNotes } from '../../shared/runs/missing';
import type { RunChannel, RunDetails, RunEvent, RunMoment, RunRow } from '../../shared/runs/records';
import { isoTime } from '../../shared/runs/time';
import { api } from '../api';
import { sameDecimals } from '../components/same-decimals';
import { PagedTable, type Column } from './PagedTable';

/** Two more than the modules give, for averages. */
const FIGURES = 7;

function textColumn<Item>(
  heading: string,
  cell: (item: Item) => string,
  look?: Column<Item>['look'],
): Column<Item> {
  return { heading, cells: (page) => page.map(cell), look };
}

const TIME_COLUMNS: Column<RunMoment>[] = [
  textColumn('Time', (moment) => isoTime(moment).slice(0, 19).replace('T', ' ')),
  textColumn('Elapsed (s)', ({ elapsedMs }) => formatNumber(elapsedMs / 1000, 3), 'number'),
];

function placeColumn({ key, label }: (typeof PLACE_COLUMNS)[number]): Column<RunRow> {
  if (key === 'well') return textColumn(label, ({ well = '' }) => well);
  const cells = (page: readonly RunRow[]): string[] => {
    const format = sameDecimals(
      page.flatMap((row) => row[key] ?? []),
      FIGURES,
    );
    return page.map(({ [key]: value }) => (value === undefined ? '' : format(value)));
  };
  return { heading: label, cells, look: 'number' };
}

function channelColumn(channel: RunChannel): Column<RunRow> {
  const cells = (page: readonly RunRow[]): string[] => {
    const readings = page.map((row) => row.readings.find((reading) => reading.channel === channel.name));
    const good = readings.flatMap((reading) => (reading && reading.value !== null ? reading : []));
    const format = sameDecimals(
      good.map(({ value }) => value),
      FIGURES,
    );
    const formatDeviation = sameDecimals(
      good.flatMap(({ deviation }) => deviation ?? []),
      3,
    );
    return readings.map((reading) => {
      if (!reading) return '';
      if (reading.value === null) return 'missing';
      const { value, deviation } = reading;
      return deviation === undefined ? format(value) : `${format(value)} ± ${formatDeviation(deviation)}`;
    });
  };
  return { heading: channelHeading(channel), cells, look: 'number' };
}

export function RowTable({ run }: { run: RunDetails }): ReactElement {
  const columns: Column<RunRow>[] = [
    ...TIME_COLUMNS,
    ...PLACE_COLUMNS.filter(({ key }) => run.places?.includes(key)).map(placeColumn),
    ...(run.labels ?? []).map((heading, index) =>
      textColumn<RunRow>(heading, (row) => row.labels?.[index] ?? ''),
    ),
    ...run.channels.map(channelColumn),
    textColumn('Note', ({ readings, note = '' }) => [...missingNotes(readings), note].join(' ').trim()),
  ];
  return <PagedTable noun="Rows" id={run.id} total={run.rowCount} load={api.runs.rows} columns={columns} />;
}

const EVENT_KINDS: Record<RunEvent['kind'], string> = {
  output: 'Output',
  alarm: 'Alarm',
  'alarm-cleared': 'Alarm cleared',
  gap: 'Gap',
  restored: 'Restored',
  device: 'Device',
  'stop-all': 'Stop all',
  note: 'Note',
  clock: 'Clock',
  pause: 'Pause',
  resume: 'Resume',
  check: 'Check',
  step: 'Step',
  dark: 'Dark reading',
  edit: 'Edit',
};

const EVENT_COLUMNS: Column<RunEvent>[] = [
  ...TIME_COLUMNS,
  textColumn('Kind', ({ kind }) => EVENT_KINDS[kind]),
  textColumn('What happened', ({ text }) => text, 'prose'),
];

export function EventTable({ run }: { run: RunDetails }): ReactElement {
  return (
    <PagedTable
      noun="Events"
      id={run.id}
      total={run.eventCount}
      load={api.runs.events}
      columns={EVENT_COLUMNS}
    />
  );
}
