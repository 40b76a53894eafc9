import { Button, Group, Stack, Table, Text, Textarea, TextInput, Title } from '@mantine/core';
import { useCallback, useEffect, useRef, useState, type ReactElement } from 'react';
import { channelTable, deviceTable } from '../../shared/runs/facts';
import type { RunDetails, RunTags } from '../../shared/runs/records';
import type { ResultTable } from '../../shared/runs/results';
import { api } from '../api';
import { attempt } from '../notices';
import classes from './runs.module.css';
import { showRun } from './store';

/** Each field is saved when it is left. A shortcut to another screen removes it without that, so that saves too. */
function Tags({ run }: { run: RunDetails }): ReactElement {
  const [typed, setTyped] = useState<Partial<RunTags>>({});
  const unsaved = useRef<Partial<RunTags>>(undefined);
  const save = useCallback(() => {
    if (unsaved.current) void attempt(api.runs.retag({ id: run.id, tags: unsaved.current }));
    unsaved.current = undefined;
  }, [run.id]);
  useEffect(() => save, [save]);
  const field = (key: keyof RunTags, label: string, maxLength = 200) => ({
    label,
    maxLength,
    value: typed[key] ?? run[key] ?? '',
    onChange: ({ currentTarget }: { currentTarget: { value: string } }) => {
      unsaved.current = { [key]: currentTarget.value };
      setTyped({ ...typed, ...unsaved.current });
    },
    onBlur: save,
  });
  return (
    <>
      <Group grow gap="xs">
        <TextInput {...field('name', 'Name')} />
        <TextInput {...field('operator', 'Operator')} />
        <TextInput {...field('sampleId', 'Sample ID')} />
      </Group>
      <Textarea {...field('notes', 'Notes', 10_000)} rows={2} resize="vertical" />
    </>
  );
}

function Facts({ table: { name, columns, rows } }: { table: ResultTable }): ReactElement | undefined {
  if (rows.length === 0) return undefined;
  return (
    <div>
      <Title order={3}>{name}</Title>
      <Table fz="xs" verticalSpacing={3} aria-label={name} data={{ head: columns, body: rows }} />
    </div>
  );
}

export function RunFacts({ run }: { run: RunDetails }): ReactElement {
  const { parentId } = run;
  return (
    <Stack className={classes.scroller} gap="sm" px={2}>
      <Tags run={run} />
      <Group gap="xs">
        <Text size="sm">
          Made on the bench “{run.bench.name}” with Benchline {run.appVersion}.
        </Text>
        {parentId !== undefined && (
          <Button size="compact-xs" variant="subtle" onClick={() => showRun(parentId)}>
            Part of sequence {parentId}
          </Button>
        )}
      </Group>
      <Facts table={channelTable(run)} />
      <Facts table={deviceTable(run)} />
    </Stack>
  );
}
