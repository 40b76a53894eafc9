import { Alert, Badge, Card, CloseButton, Group, List, Progress, Stack, Text, Title } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { DEFAULT_BAUD, PROTOCOL_LABELS, roleOf } from '../../shared/bench/protocols';
import { NOTHING_FOUND_ADVICE, type FoundDevice, type PortSearch } from '../../shared/bench/discovery';
import { isAt, type DevicePlace } from '../../shared/bench/edits';
import { axisAt } from '../../shared/motion/add-motors';
import type { MotorAnswer } from '../../shared/motion/found';
import { api } from '../api';
import { useBench } from '../bench-store';
import { BusyButton } from '../components/BusyButton';
import { AddStagesDialog, questionsFor } from '../motion/zaber/AddStagesDialog';
import { renumberFound } from '../motion/zaber/line-actions';
import { attempt } from '../notices';

/** Whether the bench has the device, at the settings that it was found with. */
function useIsOnBench(): (device: FoundDevice) => boolean {
  const bench = useBench((state) => state.bench);
  return ({ endpoint, protocol, baud, address, checksum, motors }) => {
    const name = bench?.lines.find((state) => state.endpoint === endpoint)?.name;
    const line = bench?.config.lines.find((each) => each.name === name);
    if (!bench || line?.protocol !== protocol) return false;
    if (baud !== undefined && baud !== (line.baud ?? DEFAULT_BAUD[protocol])) return false;
    const here = (item: DevicePlace): boolean => isAt(item, { line: line.name, address });
    const { modules, inputs, outputs } = bench.config;
    if (roleOf(protocol) === 'motion')
      return (motors ?? []).every(
        ({ axis, vacant }) => vacant || axisAt(bench.config, line.name, address, axis),
      );
    const sameChecksum = (modules.find(here)?.checksum ?? checksum) === checksum;
    return sameChecksum && [...modules, ...inputs, ...outputs].some(here);
  };
}

/** Devices at one rate, which can share a line. */
function FoundGroup({
  devices,
  disabled,
}: {
  devices: FoundDevice[];
  disabled: boolean;
}): ReactElement | null {
  const isOnBench = useIsOnBench();
  const bench = useBench((state) => state.bench);
  const [isAsking, setAsking] = useState(false);
  const [first] = devices;
  if (!first) return null;
  const { endpoint, protocol, baud } = first;
  const lineName = bench?.lines.find((state) => state.endpoint === endpoint)?.name;
  const questions = bench ? questionsFor(devices, bench.config, lineName) : [];
  const add = (answers?: MotorAnswer[]): Promise<void> => api.devices.addFound({ endpoint, baud, answers });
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
      {devices.every(isOnBench) ? (
        <Badge variant="light" color="teal">
          Already on the bench
        </Badge>
      ) : (
        <BusyButton disabled={disabled} work={async () => (questions.length > 0 ? setAsking(true) : add())}>
          Add to bench
        </BusyButton>
      )}
      {isAsking && <AddStagesDialog questions={questions} add={add} onClose={() => setAsking(false)} />}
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
  const { endpoint, status, fraction, trying, problem, conflict } = search;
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
        {problem && (
          <Alert color={conflict ? 'yellow' : 'red'}>
            {problem}
            {conflict && (
              <BusyButton
                display="block"
                mt="xs"
                disabled={searching}
                work={() => renumberFound({ endpoint, ...conflict })}
              >
                Renumber
              </BusyButton>
            )}
          </Alert>
        )}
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
