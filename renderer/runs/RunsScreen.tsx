import { Button, Card, Group } from '@mantine/core';
import { IconDatabase, IconDatabaseOff, IconSearchOff } from '@tabler/icons-react';
import { useEffect, type ReactElement } from 'react';
import { events } from '../api';
import { EmptyState } from '../components/EmptyState';
import { Screen } from '../components/Screen';
import { navigate } from '../navigation';
import { RunList } from './RunList';
import { RunView } from './RunView';
import { refreshRuns, useRuns } from './store';

/** Runs of the command line come and grow without an event. */
const REFRESH_MS = 2000;

function Content(): ReactElement | undefined {
  const { runs, total, filter, chosenId, problem } = useRuns();
  if (problem)
    return (
      <EmptyState icon={IconDatabaseOff} title="The runs cannot be read">
        {problem}
      </EmptyState>
    );
  if (!runs) return undefined;
  const shown = runs.find(({ id }) => id === chosenId) ?? runs[0];
  if (total === 0 && Object.keys(filter).length === 0) {
    return (
      <EmptyState
        icon={IconDatabase}
        title="No runs yet"
        actions={<Button onClick={() => navigate('live')}>Go to Live</Button>}
      >
        Press Record on the Live screen, scan a plate or run a sequence. Each is saved here as it happens.
      </EmptyState>
    );
  }
  return (
    <Group flex={1} mih={0} align="stretch" wrap="nowrap" gap="sm">
      <RunList shownId={shown?.id} />
      {shown ? (
        <RunView key={shown.id} summary={shown} />
      ) : (
        <Card flex={1}>
          <EmptyState
            icon={IconSearchOff}
            title="No run matches"
            actions={
              <Button variant="default" onClick={() => useRuns.setState({ filter: {}, runs: undefined })}>
                Show all runs
              </Button>
            }
          >
            Try fewer words, or other dates.
          </EmptyState>
        </Card>
      )}
    </Group>
  );
}

export function RunsScreen(): ReactElement {
  const filter = useRuns((state) => state.filter);
  const count = useRuns((state) => state.count);
  useEffect(() => {
    const refresh = (): void => void refreshRuns();
    const [timer, stopListening] = [setInterval(refresh, REFRESH_MS), events.runs.changed(refresh)];
    refresh();
    return () => {
      clearInterval(timer);
      stopListening();
    };
  }, [filter, count]);
  return (
    <Screen title="Runs" description="Every recording, scan and sequence made on this PC.">
      <Content />
    </Screen>
  );
}
