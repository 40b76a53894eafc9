import { ActionIcon, Button, Card, Group, Menu, Text } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { IconArrowBackUp, IconArrowForwardUp, IconChevronDown, IconListNumbers } from '@tabler/icons-react';
import { useEffect, useMemo, type ReactElement } from 'react';
import { outline } from '../../shared/sequence/outline';
import { sourcesOf } from '../../shared/sequence/scope';
import { TEMPLATES } from '../../shared/sequence/templates';
import { api } from '../api';
import { useBench } from '../bench-store';
import { EmptyState } from '../components/EmptyState';
import { FileButtons } from '../components/FileButtons';
import { NameField } from '../components/NameField';
import { Screen } from '../components/Screen';
import { MatchNames } from './MatchNames';
import { RunPanel } from './RunPanel';
import { StepList } from './StepList';
import { edit, EMPTY_SEQUENCE, isRunning, load, recheck, redo, undo, useSequences } from './store';
import { FormulaReadings, Sources, useFormulaReadings } from './use-sources';

const CHECK_DELAY_MS = 200;

async function open(): Promise<void> {
  const sequence = await api.sequences.open();
  if (sequence) load(sequence);
}

function FileActions({ running }: { running: boolean }): ReactElement {
  return (
    <>
      <Menu position="bottom-end" width={320}>
        <Menu.Target>
          <Button
            variant="default"
            disabled={running}
            rightSection={<IconChevronDown size={16} aria-hidden />}
          >
            Start from
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          <Menu.Item onClick={() => load(EMPTY_SEQUENCE)}>A new sequence</Menu.Item>
          <Menu.Label>Templates</Menu.Label>
          {TEMPLATES.map((template) => (
            <Menu.Item key={template.name} onClick={() => load(template)}>
              {template.name}
              <Text size="xs" c="dimmed">
                {template.description}
              </Text>
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
      <FileButtons
        open={open}
        save={() => api.sequences.save(useSequences.getState().sequence)}
        mayOpen={!running}
      />
    </>
  );
}

function Toolbar({ running }: { running: boolean }): ReactElement {
  const sequence = useSequences((state) => state.sequence);
  const canUndo = useSequences((state) => state.past.length > 0);
  const canRedo = useSequences((state) => state.future.length > 0);
  return (
    <Group gap="xs" mb="xs" wrap="nowrap">
      <NameField
        flex={1}
        aria-label="Name of the sequence"
        styles={{ input: { fontWeight: 600 } }}
        readOnly={running}
        value={sequence.name}
        onChange={(name) => edit({ ...sequence, name }, 'name')}
      />
      <ActionIcon
        size={36}
        variant="default"
        aria-label="Undo"
        title="Undo (Ctrl+Z)"
        disabled={running || !canUndo}
        data-repeats
        onClick={undo}
      >
        <IconArrowBackUp size={18} aria-hidden />
      </ActionIcon>
      <ActionIcon
        size={36}
        variant="default"
        aria-label="Redo"
        title="Redo (Ctrl+Y)"
        disabled={running || !canRedo}
        data-repeats
        onClick={redo}
      >
        <IconArrowForwardUp size={18} aria-hidden />
      </ActionIcon>
    </Group>
  );
}

export function SequencesScreen(): ReactElement {
  const sequence = useSequences((state) => state.sequence);
  const running = useSequences(isRunning);
  const bench = useBench((state) => state.bench);
  const nodes = useMemo(() => outline(sequence.steps), [sequence]);
  const equipment = useSequences((state) => state.equipment);
  const sources = useMemo(() => sourcesOf(sequence.steps, equipment), [sequence, equipment]);
  const readings = useFormulaReadings(sequence.steps, running);
  const isMatching = useSequences((state) => state.matching === 'open');
  useHotkeys(
    [
      ['mod+Z', undo],
      ['mod+Y', redo],
      ['mod+shift+Z', redo],
    ],
    ['INPUT', 'TEXTAREA'],
  );
  useEffect(() => {
    if (running && useSequences.getState().equipment.inputs.length > 0) return;
    const timer = setTimeout(() => void recheck(), CHECK_DELAY_MS);
    return () => clearTimeout(timer);
  }, [sequence, bench, running]);

  const templates = TEMPLATES.map((template) => (
    <Button key={template.name} variant="default" onClick={() => load(template)}>
      {template.name}
    </Button>
  ));
  return (
    <Screen
      title="Sequences"
      description="Build an experiment from steps, and run it."
      actions={<FileActions running={running} />}
    >
      <Group flex={1} mih={0} align="stretch" wrap="nowrap" gap="sm">
        <Card flex={1} miw={0} p="sm">
          <Toolbar running={running} />
          <section
            aria-label="Steps"
            tabIndex={running ? 0 : undefined}
            style={{ overflow: 'auto', padding: 3 }}
          >
            <Sources.Provider value={sources}>
              <FormulaReadings.Provider value={readings}>
                <StepList nodes={nodes} />
              </FormulaReadings.Provider>
            </Sources.Provider>
          </section>
          {nodes.length === 0 && (
            <EmptyState
              icon={IconListNumbers}
              title="No steps yet"
              actions={
                <Group justify="center" gap="xs" maw={480}>
                  {templates}
                </Group>
              }
            >
              Press Add step, or begin with a template and change it to suit your bench.
            </EmptyState>
          )}
        </Card>
        <RunPanel />
      </Group>
      {isMatching && <MatchNames />}
    </Screen>
  );
}
