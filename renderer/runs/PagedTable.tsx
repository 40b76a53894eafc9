import { Group, Pagination, Table, Text } from '@mantine/core';
import { useCallback, useState, type ReactElement } from 'react';
import classes from './runs.module.css';
import { useLoaded } from './use-loaded';

const PAGE_SIZE = 100;

export interface Column<Item> {
  heading: string;
  /** The text of each row of a page. It gets them together, so that it can line their digits up. */
  cells(page: readonly Item[]): string[];
  look?: 'number' | 'prose';
}

interface PagedProps<Item> {
  noun: string;
  id: number;
  total: number;
  load(page: { id: number; first: number; count: number }): Promise<Item[]>;
  columns: Column<Item>[];
}

export function PagedTable<Item>({ noun, id, total, load, columns }: PagedProps<Item>): ReactElement {
  const [page, setPage] = useState(1);
  const first = (page - 1) * PAGE_SIZE;
  const count = Math.min(PAGE_SIZE, total - first);
  const items =
    useLoaded(
      useCallback(() => (count > 0 ? load({ id, first, count }) : undefined), [load, id, first, count]),
    ) ?? [];
  const cells = columns.map((column) => column.cells(items));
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
            {items.map((_item, row) => (
              <Table.Tr key={row}>
                {columns.map((column, index) => (
                  <Table.Td
                    key={index}
                    {...lookOf(column)}
                    data-failed={cells[index]?.[row] === 'FAIL' || undefined}
                  >
                    {cells[index]?.[row]}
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
          data-repeats
          total={Math.ceil(total / PAGE_SIZE)}
          value={page}
          onChange={setPage}
          getControlProps={(control) => ({ 'aria-label': `${control} page` })}
        />
      </Group>
    </>
  );
}
