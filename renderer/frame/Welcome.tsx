import { Alert, Button, Group, Stack, Text, ThemeIcon, UnstyledButton } from '@mantine/core';
import { IconFlask, IconFolderOpen, IconPlugConnected, type Icon } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { ScreenName } from '../../shared/screens';
import { api } from '../api';
import { useBench } from '../bench-store';
import { PageTitle } from '../components/PageTitle';
import { navigate } from '../navigation';
import { attempt } from '../notices';
import classes from './Frame.module.css';

const MOST_RECENT_SHOWN = 4;

interface ChoiceProps {
  icon: Icon;
  color: string;
  title: string;
  children: string;
  screen: ScreenName;
  open: () => Promise<void>;
}

function Choice({ icon: Picture, color, title, children, screen, open }: ChoiceProps): ReactElement {
  const choose = (): void => {
    navigate(screen);
    void attempt(open());
  };
  return (
    <UnstyledButton className={classes.choice} onClick={choose}>
      <ThemeIcon size={52} radius="xl" variant="light" color={color}>
        <Picture size={28} stroke={1.6} aria-hidden />
      </ThemeIcon>
      <Text component="span" fw={650} size="lg">
        {title}
      </Text>
      <Text component="span" size="sm" c="dimmed">
        {children}
      </Text>
    </UnstyledButton>
  );
}

/** Stands in for every screen that needs a bench, while none is open. */
export function Welcome(): ReactElement {
  const { recent, problem } = useBench();
  return (
    <Stack m="auto" p="lg" maw={760} mah="100%" align="center" gap="lg" style={{ overflowY: 'auto' }}>
      <Stack gap={4} ta="center">
        <PageTitle fz={30}>Welcome to Benchline</PageTitle>
        <Text c="dimmed">Chart voltages, switch valves, move stages and scan plates, all by clicking.</Text>
      </Stack>
      {problem && (
        <Alert color="orange" title="The bench could not be opened" flex="none">
          {problem}
        </Alert>
      )}
      <Group grow align="stretch" w="100%">
        <Choice
          icon={IconPlugConnected}
          color="blue"
          title="Find my devices"
          screen="devices"
          open={api.bench.openNew}
        >
          Looks for RS-485 modules, Modbus devices and Zaber stages on the ports that you choose. Nothing
          moves or switches.
        </Choice>
        <Choice
          icon={IconFlask}
          color="grape"
          title="Try the demo bench"
          screen="live"
          open={api.bench.openDemo}
        >
          Simulated sensors, a valve and a stage with a 96-well plate on it. No hardware is needed.
        </Choice>
      </Group>
      <Stack gap={0} align="center" maw="100%">
        <Button
          variant="subtle"
          leftSection={<IconFolderOpen size={18} aria-hidden />}
          onClick={() => attempt(api.bench.open())}
        >
          Open a bench file…
        </Button>
        {recent.slice(0, MOST_RECENT_SHOWN).map((path, index) => (
          <Button
            key={path}
            variant="subtle"
            color="gray"
            size="xs"
            maw="100%"
            onClick={() => attempt(api.bench.openRecent(index))}
          >
            {path}
          </Button>
        ))}
      </Stack>
    </Stack>
  );
}
