import { Button, Group, Stack, Table, Text, Textarea, TextInput, Title } from '@mantine/core';
import { useCallback, useEffect, useRef, useState, type ReactElement } from 'react';
import { inputsOf, scalingWords } from '../../shared/runs/differences';
import type { RunDetails, RunTags } from '../../shared/runs/records';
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

function Facts({
  title,
  head,
  body,
}: {
  title: string;
  head: string[];
  body: (string | number)[][];
}): ReactElement | undefined {
  if (body.length === 0) return undefined;
  return (
    <div>
      <Title order={3}>{title}</Title>
      <Table fz="xs" verticalSpacing={3} aria-label={title} data={{ head, body }} />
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
      <Facts
        title="Channels"
        head={['Name', 'Line', 'Module', 'Channel', 'Scaling']}
        body={inputsOf(run).map((input) => [
          input.name,
          input.line,
          input.address,
          input.channel,
          scalingWords(input),
        ])}
      />
      <Facts
        title="Devices"
        head={['Model', 'Line', 'Address', 'Firmware', 'Serial number']}
        body={run.devices.map(({ model, line, address, firmware = '', serialNumber = '' }) => [
          model,
          line,
          address,
          firmware,
          serialNumber,
        ])}
      />
    </Stack>
  );
}
