import { Button, Group, Table, Text } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { BenchConfig } from '../../shared/bench/config';
import { isAt } from '../../shared/bench/edits';
import { AxesDialog, ROLE_LABELS } from './AxesDialog';
import { CheckButton } from './check/CheckButton';
import { useDevices } from './store';

interface AxisListProps {
  config: BenchConfig;
  line: string;
  connecting: boolean;
}

export function AxisList({ config, line, connecting }: AxisListProps): ReactElement {
  const devices = useDevices((state) => state.devices);
  const [editing, setEditing] = useState(false);
  const axes = config.axes.filter((axis) => axis.line === line);
  if (axes.length === 0)
    return <Text size="sm">No axes are named on this line. Find devices on its port to add them.</Text>;
  return (
    <>
      <Table verticalSpacing={4} layout="fixed">
        <Table.Thead>
          <Table.Tr>
            <Table.Th>Axis</Table.Th>
            <Table.Th>Used in scans as</Table.Th>
            <Table.Th w="55%">Device</Table.Th>
            <Table.Td w={84} />
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {axes.map((axis) => {
            const device = devices.find((record) => isAt(record, axis));
            const model = device && (axis.model ?? device.model);
            const facts = [
              device && model !== device.model && `reports ${device.model}`,
              `address ${axis.address}`,
              `axis ${axis.axis ?? 1}`,
              device?.firmware && `firmware ${device.firmware}`,
            ];
            return (
              <Table.Tr key={axis.name}>
                <Table.Td fw={600}>{axis.name}</Table.Td>
                <Table.Td>{ROLE_LABELS[axis.role ?? '']}</Table.Td>
                <Table.Td>
                  <Text span inherit c={device || connecting ? undefined : 'red'}>
                    {model ?? (connecting ? 'Connecting…' : 'Not answering')}
                  </Text>{' '}
                  <Text span size="xs" c="dimmed" display="inline-block">
                    {facts.filter(Boolean).join(' · ')}
                  </Text>
                </Table.Td>
                <Table.Td>
                  {device && axis === axes.find((other) => isAt(other, axis)) && (
                    <CheckButton place={axis} device={`${model} at address ${axis.address}`} />
                  )}
                </Table.Td>
              </Table.Tr>
            );
          })}
        </Table.Tbody>
      </Table>
      <Group>
        <Button size="compact-sm" variant="default" onClick={() => setEditing(true)}>
          Name axes
        </Button>
      </Group>
      {editing && <AxesDialog axes={config.axes} onClose={() => setEditing(false)} />}
    </>
  );
}
