import { Text, TextInput } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { useCallback, useMemo, useState, type ReactElement, type ReactNode } from 'react';
import type { RunDetails } from '../../shared/runs/records';
import { cellText, partCounts, type Cell, type ResultTable } from '../../shared/runs/results';
import { api } from '../api';
import { PagedTable, type Column } from './PagedTable';
import { useRuns } from './store';
import { useLoaded } from './use-loaded';

const SERIAL_COLUMN = 1;

function Checks({ run, table }: { run: RunDetails; table: ResultTable }): ReactElement {
  const linesOf = (text: string): Cell[][] =>
    table.rows.filter((row) => String(row[SERIAL_COLUMN]).toLowerCase().includes(text.trim().toLowerCase()));
  // A run that was found by a serial number opens at that part.
  const [serial, setSerial] = useState(() => {
    const { text = '' } = useRuns.getState().filter;
    return run.parts && linesOf(text).length > 0 ? text : '';
  });
  const rows = useMemo(() => linesOf(serial), [table, serial]); // eslint-disable-line react-hooks/exhaustive-deps
  const load = useCallback(
    ({ first, count }: { first: number; count: number }) => Promise.resolve(rows.slice(first, first + count)),
    [rows],
  );
  const columns = table.columns.map((heading, index): Column<Cell[]> => ({
    heading,
    cells: (page) => page.map((row) => cellText(row[index], row)),
    look: table.rows.some((row) => typeof row[index] === 'number') ? 'number' : undefined,
  }));
  return (
    <>
      {run.parts && (
        <TextInput
          size="xs"
          type="search"
          label={partCounts(table)}
          aria-label="Find a serial number"
          placeholder="Serial number"
          maw={320}
          leftSection={<IconSearch size={14} aria-hidden />}
          value={serial}
          onChange={(event) => setSerial(event.currentTarget.value)}
        />
      )}
      {serial && rows.length === 0 ? (
        <Text size="sm" c="dimmed" m="auto">
          No part has that serial number.
        </Text>
      ) : (
        <PagedTable
          key={serial}
          noun="Checks"
          id={run.id}
          total={rows.length}
          load={load}
          columns={columns}
        />
      )}
    </>
  );
}

/** Each part's verdict, and each check with its value and limits. */
export function RunChecks({ run }: { run: RunDetails }): ReactNode {
  const table = useLoaded(useCallback(() => api.runs.checks(run.id), [run]));
  return table && <Checks run={run} table={table} />;
}
