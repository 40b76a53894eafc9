import { Checkbox, NativeSelect, Table, Text } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { AxisConfig } from '../../shared/bench/axis-config';
import type { BenchConfig } from '../../shared/bench/config';
import { isAt, replaceAxes } from '../../shared/bench/edits';
import { EditDialog } from './EditDialog';
import { RequiredName } from './RequiredName';
import { useDevices } from './store';
import { useRun, WaitNotice } from './WaitNotice';

const ROLES = ['x', 'y', 'focus'] as const;
export const ROLE_LABELS = { '': 'Not used', x: 'X', y: 'Y', focus: 'Focus' };

interface Row {
  was: string;
  axis: AxisConfig;
  kept: boolean;
}

/** All of the bench's axes at once, so that two can swap names or roles. */
export function AxesDialog({ axes, onClose }: { axes: AxisConfig[]; onClose(): void }): ReactElement {
  const devices = useDevices((state) => state.devices);
  const [rows, setRows] = useState<Row[]>(axes.map((axis) => ({ was: axis.name, axis, kept: true })));
  const edit = (row: Row, change: Partial<Row>): void =>
    setRows(rows.map((other) => (other === row ? { ...row, ...change } : other)));
  const change = (config: BenchConfig): BenchConfig =>
    replaceAxes(
      config,
      new Map(
        rows.filter(({ kept }) => kept).map(({ was, axis }) => [was, { ...axis, name: axis.name.trim() }]),
      ),
    );

  return (
    <EditDialog title="Name axes" size={720} change={change} onClose={onClose}>
      <WaitNotice run={useRun()} what="Names and roles" />
      <Text size="sm" c="dimmed">
        A scan needs an X and a Y axis. A focus axis is optional.
      </Text>
      <Table verticalSpacing={4}>
        <Table.Thead>
          <Table.Tr>
            {['Device', 'Name', 'Used in scans as', 'Keep'].map((heading) => (
              <Table.Th key={heading}>{heading}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map((row) => {
            const { was, axis, kept } = row;
            return (
              <Table.Tr key={was}>
                <Table.Td>
                  {axis.model ?? devices.find((record) => isAt(record, axis))?.model ?? 'Not answering'}
                  <Text size="xs" c="dimmed">
                    {axis.line} · address {axis.address} · axis {axis.axis ?? 1}
                  </Text>
                </Table.Td>
                <Table.Td>
                  <RequiredName
                    aria-label={`Name of ${was}`}
                    disabled={!kept}
                    value={axis.name}
                    onChange={(name) => edit(row, { axis: { ...axis, name } })}
                  />
                </Table.Td>
                <Table.Td>
                  <NativeSelect
                    aria-label={`Role of ${was}`}
                    disabled={!kept}
                    data={Object.entries(ROLE_LABELS).map(([value, label]) => ({ value, label }))}
                    value={axis.role ?? ''}
                    onChange={(event) =>
                      edit(row, {
                        axis: {
                          ...axis,
                          role: ROLES.find((role) => role === event.currentTarget.value),
                        },
                      })
                    }
                  />
                </Table.Td>
                <Table.Td>
                  <Checkbox
                    aria-label={`Keep ${was}`}
                    checked={kept}
                    onChange={() => edit(row, { kept: !kept })}
                  />
                </Table.Td>
              </Table.Tr>
            );
          })}
        </Table.Tbody>
      </Table>
    </EditDialog>
  );
}
