import { Button, Card, Checkbox, Group, Stack, Text, TextInput, Title } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { useState, type ReactElement } from 'react';
import { PROTOCOL_INFO } from '../../shared/bench/protocols';
import type { LineState } from '../../shared/bench/state';
import { api } from '../api';
import { useBench } from '../bench-store';
import { Form } from '../components/Form';
import { attempt } from '../notices';
import { AddDeviceButton } from './profiles/AddDeviceButton';
import { useDevices } from './store';

function OtherPort(): ReactElement {
  const [text, setText] = useState('');
  const endpoint = text.trim();
  const add = (): void => {
    useDevices.setState(({ typed, chosen }) => ({
      typed: [...typed, endpoint],
      chosen: [...chosen, endpoint],
    }));
    setText('');
  };
  return (
    <Form onSubmit={add}>
      <Group gap="xs" align="flex-end" wrap="nowrap">
        <TextInput
          flex={1}
          label="Another port, or a network address"
          placeholder="COM7 or tcp://192.168.1.20:55550"
          maxLength={300}
          value={text}
          onChange={(event) => setText(event.currentTarget.value)}
        />
        <Button type="submit" variant="default" disabled={endpoint === ''}>
          Add
        </Button>
      </Group>
    </Form>
  );
}

export function FindPanel(): ReactElement {
  const { ports, typed, chosen, searches } = useDevices();
  const lines = useBench((state) => state.bench?.lines) ?? [];
  const offered = [
    ...new Set([...ports.map(({ path }) => path), ...lines.map(({ endpoint }) => endpoint), ...typed]),
  ];
  const lineOn = (endpoint: string): LineState | undefined =>
    lines.find((line) => line.endpoint === endpoint);
  const isNeverSearched = (endpoint: string): boolean => {
    const line = lineOn(endpoint);
    return line !== undefined && PROTOCOL_INFO[line.protocol].neverSearched === true;
  };
  const endpoints = offered.filter((endpoint) => chosen.includes(endpoint) && !isNeverSearched(endpoint));
  const searching = searches.some(({ status }) => status === 'searching');
  const find = (full: boolean): void => void attempt(api.devices.find({ endpoints, full }));

  const describe = (endpoint: string): string => {
    const line = lineOn(endpoint);
    const port = ports.find(({ path }) => path === endpoint);
    return [
      port?.description,
      port?.serialNumber,
      line && `line "${line.name}"`,
      isNeverSearched(endpoint) && 'never searched',
    ]
      .filter(Boolean)
      .join(' · ');
  };

  return (
    <Card component="section" aria-label="Find devices">
      <Stack gap="sm">
        <Title order={2}>Find devices</Title>
        <Checkbox.Group
          label="Ports to search"
          description="Tick the ports that your instruments are on. Searching moves and switches nothing. Leave out the port of a balance, meter or supply: stray letters can tare or calibrate it."
          value={endpoints}
          onChange={(next) => useDevices.setState({ chosen: next })}
        >
          <Stack gap={8} mt="xs">
            {offered.map((endpoint) => (
              <Checkbox
                key={endpoint}
                value={endpoint}
                label={endpoint}
                description={describe(endpoint)}
                disabled={isNeverSearched(endpoint)}
              />
            ))}
            {offered.length === 0 && (
              <Text size="sm">No ports yet. Plug in an adapter, and it appears here.</Text>
            )}
          </Stack>
        </Checkbox.Group>
        <OtherPort />
        {searching ? (
          <Button variant="default" onClick={() => void attempt(api.devices.cancelFind())}>
            Cancel search
          </Button>
        ) : (
          <Group gap="xs" wrap="nowrap">
            <Button
              flex={1}
              leftSection={<IconSearch size={16} />}
              disabled={endpoints.length === 0}
              onClick={() => find(false)}
            >
              Find devices
            </Button>
            <Button variant="default" disabled={endpoints.length === 0} onClick={() => find(true)}>
              Full sweep
            </Button>
          </Group>
        )}
        <Text size="xs" c="dimmed">
          A full sweep tries every RS-485 address at every baud rate, which takes several minutes.
        </Text>
        <AddDeviceButton disabled={searching} />
        <Text size="xs" c="dimmed">
          For a balance, meter, supply or Arduino, or a Modbus device that a search does not find.
        </Text>
      </Stack>
    </Card>
  );
}
