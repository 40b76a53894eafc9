import { Alert, Box, Button, Card, Group, Stack } from '@mantine/core';
import { IconMathFunction, IconPencil, IconPlugConnected } from '@tabler/icons-react';
import { useState, type ReactElement } from 'react';
import { api } from '../api';
import { useBench } from '../bench-store';
import { EmptyState } from '../components/EmptyState';
import { Screen } from '../components/Screen';
import { attempt } from '../notices';
import { BenchMenu } from './BenchMenu';
import { EditDialog } from './EditDialog';
import { FindPanel } from './FindPanel';
import { LineCard } from './LineCard';
import { RequiredName } from './RequiredName';
import { useDevices, useOverviewRefresh } from './store';
import { later } from '../later';

const ComputedCard = later('ComputedCard');
const ComputedDialog = later('ComputedDialog');
const SearchResult = later('SearchResult');

function RenameBench({ name: saved, onClose }: { name: string; onClose(): void }): ReactElement {
  const [name, setName] = useState(saved);
  return (
    <EditDialog title="Rename the bench" change={(config) => ({ ...config, name })} onClose={onClose}>
      <RequiredName label="Name" data-autofocus value={name} onChange={setName} />
    </EditDialog>
  );
}

export function DevicesScreen(): ReactElement {
  const { bench, problem } = useBench();
  const [renaming, setRenaming] = useState(false);
  const [computing, setComputing] = useState(false);
  const computed = bench?.config.computed ?? [];
  const searches = useDevices((state) => state.searches);
  const known = useDevices((state) => state.known);
  const searching = searches.some(({ status }) => status === 'searching');
  useOverviewRefresh();
  const isDemo = bench && !bench.path;
  const actions = (
    <>
      {isDemo && <Button onClick={() => void attempt(api.bench.openNew())}>Set up my own bench</Button>}
      {bench && bench.config.inputs.length > 0 && (
        <Button
          variant="default"
          leftSection={<IconMathFunction size={16} />}
          onClick={() => setComputing(true)}
        >
          Add computed channel
        </Button>
      )}
      {bench?.path && (
        <Button variant="default" leftSection={<IconPencil size={16} />} onClick={() => setRenaming(true)}>
          Rename bench
        </Button>
      )}
      <BenchMenu />
    </>
  );
  const description = isDemo
    ? 'Changes to the demo bench are not saved.'
    : bench && `Saved as you go, in ${bench.path}`;

  return (
    <Screen title="Devices" description={description} actions={actions}>
      {problem && (
        <Alert color="red" title="The last bench could not be opened">
          {problem}
        </Alert>
      )}
      <Group align="flex-start" wrap="nowrap">
        <Box w={380} flex="none" pos="sticky" top={0} mah="calc(100vh - 126px)" style={{ overflowY: 'auto' }}>
          <FindPanel />
        </Box>
        <Stack flex={1} miw={0}>
          {searches.map((search) => (
            <SearchResult key={search.endpoint} search={search} searching={searching} />
          ))}
          {computed.length > 0 && <ComputedCard channels={computed} />}
          {known &&
            bench?.lines.map((line) => <LineCard key={line.name} config={bench.config} state={line} />)}
          {!bench?.lines.length && searches.length === 0 && (
            <Card mih={320}>
              <EmptyState icon={IconPlugConnected} title="No devices on this bench yet">
                Switch your instruments on, tick their ports on the left, and press Find devices. Then add
                what was found, and name the channels that you use.
              </EmptyState>
            </Card>
          )}
        </Stack>
      </Group>
      {computing && <ComputedDialog onClose={() => setComputing(false)} />}
      {renaming && bench && <RenameBench name={bench.config.name} onClose={() => setRenaming(false)} />}
    </Screen>
  );
}
