import { Group, Pagination, Table, Text } from '@mantine/core';
import { useCallback, useState, type ReactElement } from 'react';
import { formatNumber } from '../../shared/numbers';
import { channelHeading, PLACE_COLUMNS } from '../../shared/runs/headings';
import { missingNotes } from '../../shared/runs/missing';
import type { RunDetails, RunEvent, RunMoment, RunReading, RunRow } from '../../shared/runs/records';
import { isoTime } from '../../shared/runs/time';
import { api } from '../api';
import classes from './runs.module.css';
import { useLoaded } from './use-loaded';

const PAGE_SIZE = 100;

interface Column<Item> {
  heading: string;
  cell(item: Item): string;
  look?: 'number' | 'prose';
}

interface PagedProps<Item> {
  noun: string;
  id: number;
  total: number;
  load(page: { id: number; first: number; count: number }): Promise<Item[]>;
  columns: Column<Item>[];
}

const TIME_COLUMNS: Column<RunMoment>[] = [
  { heading: 'Time', cell: (moment) => isoTime(moment).slice(0, 19).replace('T', ' ') },
  { heading: 'Elapsed (s)', cell: ({ elapsedMs }) => formatNumber(elapsedMs / 1000, 3), look: 'number' },
];

function PagedTable<Item>({ noun, id, total, load, columns }: PagedProps<Item>): ReactElement {
  const [page, setPage] = useState(1);
  const first = (page - 1) * PAGE_SIZE;
  const count = Math.min(PAGE_SIZE, total - first);
  const items = useLoaded(
    useCallback(() => (count > 0 ? load({ id, first, count }) : undefined), [load, id, first, count]),
  );
  if (total === 0)
    return (
      <Text size="sm" c="dimmed" m="auto">
        This run has no {noun.toLowerCase()}.
      </Text>
    );
  const lookOf = ({ look }: Column<Item>): object =>
    look === 'number' ? { ta: 'right' } : { className: look && classes.prose };
  return (
    <>
      <div className={classes.scroller} tabIndex={0} role="region" aria-label={noun}>
        <Table stickyHeader striped verticalSpacing={3} fz="xs">
          <Table.Thead>
            <tr>
              {columns.map((column, index) => (
                <Table.Th key={index} {...lookOf(column)}>
                  {column.heading}
                </Table.Th>
              ))}
            </tr>
          </Table.Thead>
          <Table.Tbody>
            {items?.map((item, row) => (
              <Table.Tr key={row}>
                {columns.map((column, index) => (
                  <Table.Td key={index} {...lookOf(column)}>
                    {column.cell(item)}
                  </Table.Td>
                ))}
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </div>
      <Group justify="space-between">
        <Text size="xs" c="dimmed">
          {noun} {first + 1} to {first + count} of {total}
        </Text>
        <Pagination
          size="sm"
          hideWithOnePage
          total={Math.ceil(total / PAGE_SIZE)}
          value={page}
          onChange={setPage}
          getControlProps={(control) => ({ 'aria-label': `${control} page` })}
        />
      </Group>
    </>
  );
}

const short = (value: number): string => formatNumber(Number(value.toPrecision(7)));

function readingWords(reading: RunReading | undefined): string {
  if (!reading) return '';
  if (reading.value === null) return 'missing';
  const { value, deviation } = reading;
  return (
    short(value) + (deviation === undefined ? '' : ` ± ${formatNumber(Number(deviation.toPrecision(2)))}`)
  );
}

export function RowTable({ run }: { run: RunDetails }): ReactElement {
  const columns: Column<RunRow>[] = [
    ...TIME_COLUMNS,
    ...PLACE_COLUMNS.filter(({ key }) => run.places?.includes(key)).map(({ key, label }): Column<RunRow> => ({
      heading: label,
      cell: ({ [key]: value = '' }) => (typeof value === 'number' ? short(value) : value),
      look: key === 'well' ? undefined : 'number',
    })),
    ...(run.labels ?? []).map((heading, index): Column<RunRow> => ({
      heading,
      cell: (row) => row.labels?.[index] ?? '',
    })),
    ...run.channels.map((channel): Column<RunRow> => ({
      heading: channelHeading(channel),
      cell: ({ readings }) => readingWords(readings.find((reading) => reading.channel === channel.name)),
      look: 'number',
    })),
    {
      heading: 'Note',
      cell: ({ readings, note = '' }) => [...missingNotes(readings), note].join(' ').trim(),
    },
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
};

const EVENT_COLUMNS: Column<RunEvent>[] = [
  ...TIME_COLUMNS,
  { heading: 'Kind', cell: ({ kind }) => EVENT_KINDS[kind] },
  { heading: 'What happened', cell: ({ text }) => text, look: 'prose' },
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
