import type { ReactElement } from 'react';
import { LabelIndex } from '../../shared/analysis/labels';
import { formatNumber } from '../../shared/numbers';
import { EVENT_KINDS } from '../../shared/runs/facts';
import { channelHeading, PLACE_COLUMNS } from '../../shared/runs/headings';
import { missingNotes } from '../../shared/runs/missing';
import type { RunChannel, RunDetails, RunEvent, RunMoment, RunRow } from '../../shared/runs/records';
import { cellText, partColumns, verdictColumns, type RowColumn } from '../../shared/runs/results';
import { isoTime } from '../../shared/runs/time';
import type { Labels } from '../../shared/scan/protocol';
import { readableHeading } from '../analysis/readable';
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

function plainColumn({ heading, cellOf }: RowColumn): Column<RunRow> {
  return textColumn(heading, (row) => cellText(cellOf(row)));
}

/** A scan's `labels` are its plate map as it is now, which may have been corrected since its rows were taken. */
export function RowTable({ run, labels }: { run: RunDetails; labels?: Labels }): ReactElement {
  const map = labels?.columns.length ? new LabelIndex(labels) : undefined;
  const places = PLACE_COLUMNS.filter(({ key }) => run.places?.includes(key));
  const isCoordinate = ({ key }: (typeof places)[number]): boolean => key.endsWith('Mm');
  const columns: Column<RunRow>[] = [
    ...TIME_COLUMNS,
    ...places.filter((place) => !isCoordinate(place)).map(placeColumn),
    ...partColumns(run).map((column) => plainColumn({ ...column, heading: readableHeading(column.heading) })),
    ...(map?.columns ?? run.labels ?? []).map((heading, index) =>
      textColumn<RunRow>(heading, (row) => (map ? map.valuesOf(row.well ?? '') : row.labels)?.[index] ?? ''),
    ),
    ...run.channels.map(channelColumn),
    // After the readings, which they would push out of sight on a plate with labels.
    ...places.filter(isCoordinate).map(placeColumn),
    ...verdictColumns(run).map(plainColumn),
    textColumn('Note', ({ readings, note = '' }) => [...missingNotes(readings), note].join(' ').trim()),
  ];
  return <PagedTable noun="Rows" id={run.id} total={run.rowCount} load={api.runs.rows} columns={columns} />;
}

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
