import { Alert, Button, Card, CloseButton, Group, List, Progress, Stack, Text, Title } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { PROTOCOL_LABELS } from '../../shared/bench/config';
import { NOTHING_FOUND_ADVICE, type FoundDevice, type PortSearch } from '../../shared/bench/discovery';
import { api } from '../api';
import { attempt } from '../notices';

/** Devices at one rate, which can share a line. */
function FoundGroup({
  devices,
  disabled,
}: {
  devices: FoundDevice[];
  disabled: boolean;
}): ReactElement | null {
  const [adding, setAdding] = useState(false);
  const [first] = devices;
  if (!first) return null;
  const { endpoint, protocol, baud } = first;
  const add = async (): Promise<void> => {
    setAdding(true);
    await attempt(api.devices.addFound({ endpoint, baud }));
    setAdding(false);
  };
  return (
    <Group align="flex-start" wrap="nowrap">
      <Stack gap={2} flex={1}>
        <Text size="sm" c="dimmed">
          {PROTOCOL_LABELS[protocol]}
          {baud && ` at ${baud} baud`}
        </Text>
        {devices.map(({ address, model, description, checksum }) => (
          <Text key={address} size="sm">
            <b>{model}</b> at address {address}
            {checksum && ', with checksum'}{' '}
            <Text span size="xs" c="dimmed" ml={6}>
              {description}
            </Text>
          </Text>
        ))}
      </Stack>
      <Button disabled={disabled} loading={adding} onClick={() => void add()}>
        Add to bench
      </Button>
    </Group>
  );
}

export function SearchResult({
  search,
  searching,
}: {
  search: PortSearch;
  searching: boolean;
}): ReactElement {
  const { endpoint, status, fraction, trying, problem } = search;
  const found = [...search.found].sort((a, b) => a.address - b.address);
  const rates = [...new Set(found.map(({ baud }) => baud))];
  return (
    <Card role="group" aria-label={`Search of ${endpoint}`}>
      <Stack gap="xs">
        <Group wrap="nowrap" justify="space-between">
          <Title order={2} style={{ overflowWrap: 'anywhere' }}>
            Search of {endpoint}
          </Title>
          {!searching && (
            <CloseButton
              aria-label={`Dismiss the search of ${endpoint}`}
              onClick={() => void attempt(api.devices.dismissSearch(endpoint))}
            />
          )}
        </Group>
        {status === 'searching' && (
          <>
            <Progress value={fraction * 100} aria-label={`Progress on ${endpoint}`} />
            <Text size="xs" c="dimmed">
              Trying {trying}
            </Text>
          </>
        )}
        {rates.map((baud) => (
          <FoundGroup
            key={baud ?? 0}
            devices={found.filter((device) => device.baud === baud)}
            disabled={searching}
          />
        ))}
        {rates.length > 1 && (
          <Text size="xs">
            A line runs at one baud rate. Add one group, and change its modules to the other rate.
          </Text>
        )}
        {problem && <Alert color="red">{problem}</Alert>}
        {status === 'cancelled' && <Text size="sm">The search was cancelled.</Text>}
        {status === 'done' && found.length === 0 && (
          <Alert color="yellow" title="No device answered">
            <List size="sm" spacing={4}>
              {[
                ...NOTHING_FOUND_ADVICE,
                'A full sweep also finds addresses above 16 and rare baud rates.',
              ].map((advice) => (
                <List.Item key={advice}>{advice}</List.Item>
              ))}
            </List>
          </Alert>
        )}
      </Stack>
    </Card>
  );
}
