import { Table, Text, Title } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatCell } from '../../shared/analysis/tables';
import type { ResultTable } from '../../shared/runs/results';
import classes from './analysis.module.css';

const MOST_ROWS = 400;

export function ResultTableView({
  table: { name, columns, rows },
  titled,
}: {
  table: ResultTable;
  titled?: boolean;
}): ReactElement {
  const numeric = columns.map((_, at) => rows.some((row) => typeof row[at] === 'number') || undefined);
  return (
    <div>
      {titled && (
        <Title order={3} size="sm">
          {name}
        </Title>
      )}
      <Table
        striped
        verticalSpacing={2}
        horizontalSpacing={6}
        fz="xs"
        aria-label={name}
        className={classes.table}
      >
        <Table.Thead>
          <tr>
            {columns.map((heading, at) => (
              <Table.Th key={at} data-number={numeric[at]}>
                {heading}
              </Table.Th>
            ))}
          </tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.slice(0, MOST_ROWS).map((row, index) => (
            <Table.Tr key={index}>
              {row.map((cell, at) => (
                <Table.Td key={at} data-number={numeric[at]}>
                  {formatCell(cell)}
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
      {rows.length > MOST_ROWS && (
        <Text size="xs" c="dimmed">
          These are the first {MOST_ROWS} of {rows.length} lines. The workbook has them all.
        </Text>
      )}
    </div>
  );
}
