import { Alert, Button, Checkbox, Group, Modal, Progress, Radio, SimpleGrid, Stack } from '@mantine/core';
import { useLocalStorage } from '@mantine/hooks';
import { useEffect, useState, type ReactElement } from 'react';
import { hasCode, messageOf } from '../../shared/errors';
import { countOf } from '../../shared/imported';
import { formatNumber } from '../../shared/numbers';
import { MOST_SHEET_ROWS, type ExportOptions } from '../../shared/runs/export-options';
import { channelHeading } from '../../shared/runs/headings';
import { outputsOf } from '../../shared/runs/outputs';
import type { RunDetails } from '../../shared/runs/records';
import { api, events } from '../api';
import { Form } from '../components/Form';
import { NumberField } from '../components/NumberField';
import { attempt, showDone } from '../notices';

interface ChoicesProps {
  run: RunDetails;
  options: ExportOptions;
  workbook: boolean;
  change(options: ExportOptions): void;
}

function ChannelChoices({ run, options, change }: ChoicesProps): ReactElement {
  const all = run.channels.map(({ name }) => name);
  const chosen = options.channels ?? all;
  return (
    <Checkbox.Group label="Channels" value={chosen} onChange={(channels) => change({ channels })}>
      <SimpleGrid cols={3} spacing={6} mt={4} p={2} mah={130} style={{ overflowY: 'auto' }}>
        {run.channels.map((channel) => (
          <Checkbox key={channel.name} value={channel.name} label={channelHeading(channel)} />
        ))}
      </SimpleGrid>
      {all.length > 2 && (
        <Button
          size="compact-xs"
          variant="subtle"
          mt={4}
          onClick={() => change({ channels: chosen.length > 0 ? [] : all })}
        >
          {chosen.length > 0 ? 'Choose none' : 'Choose all'}
        </Button>
      )}
    </Checkbox.Group>
  );
}

function Choices(props: ChoicesProps): ReactElement {
  const { run, options, workbook, change } = props;
  const span = { unit: 's', optional: true, min: 0 } as const;
  return (
    <>
      {run.channels.length > 0 && <ChannelChoices {...props} />}
      <Group grow align="start">
        <NumberField
          {...span}
          label="From elapsed time"
          placeholder="The start"
          value={options.fromS}
          onChange={(fromS) => change({ fromS })}
        />
        <NumberField
          {...span}
          label="To elapsed time"
          placeholder={`The end (${formatNumber(run.durationS, 1)})`}
          value={options.toS}
          onChange={(toS) => change({ toS })}
        />
      </Group>
      <Group grow align="start">
        {run.plate && run.channels.length > 0 && (
          <Radio.Group
            label="Layout"
            value={options.shape ?? 'rows'}
            onChange={(shape) => change({ shape: shape === 'plate' ? 'plate' : 'rows' })}
          >
            <Radio mt={6} value="rows" label="One row per reading" />
            <Radio mt={6} value="plate" label="Shaped like the plate" />
          </Radio.Group>
        )}
        {!workbook && (
          <Radio.Group
            label="Numbers"
            value={options.semicolons ? 'semicolons' : 'commas'}
            onChange={(style) => change({ semicolons: style === 'semicolons' })}
          >
            <Radio mt={6} value="commas" label="Commas and points (1.5,2.5)" />
            <Radio mt={6} value="semicolons" label="Semicolons and decimal commas (1,5;2,5)" />
          </Radio.Group>
        )}
      </Group>
      {outputsOf(run).length > 0 && (
        <Checkbox
          label="Add a column for each output's state"
          disabled={options.shape === 'plate'}
          checked={options.outputs === true}
          onChange={(event) => change({ outputs: event.currentTarget.checked })}
        />
      )}
      {!workbook && (
        <Checkbox
          label="Save the run's details in a JSON file beside it"
          checked={options.details !== false}
          onChange={(event) => change({ details: event.currentTarget.checked })}
        />
      )}
    </>
  );
}

interface ExportDialogProps {
  run: RunDetails;
  workbook: boolean;
  /** The user takes CSV in place of a workbook. */
  onCsv(): void;
  onClose(): void;
}

export function ExportDialog({ run, workbook, onCsv, onClose }: ExportDialogProps): ReactElement {
  const [semicolons, keepSemicolons] = useLocalStorage({
    key: 'export-semicolons',
    defaultValue: (1.5).toLocaleString().includes(','),
    getInitialValueInEffect: false,
  });
  const [options, setOptions] = useState<ExportOptions>({ semicolons });
  const [fraction, setFraction] = useState<number>();
  const [problem, setProblem] = useState<string>();
  useEffect(
    () => events.runs.exportProgress((done) => setFraction((shown) => (shown === undefined ? shown : done))),
    [],
  );

  const submit = async (): Promise<void> => {
    keepSemicolons(options.semicolons === true);
    setProblem(undefined);
    setFraction(0);
    try {
      const result = await api.runs.export({ id: run.id, options, workbook });
      if (!result) return;
      showDone(`Exported ${countOf(result.rowCount, 'row')} to ${result.path}`);
      onClose();
    } catch (error) {
      if (!hasCode(error, 'aborted')) setProblem(messageOf(error));
    } finally {
      setFraction(undefined);
    }
  };
  const busy = fraction !== undefined;
  const cancel = (): void => {
    if (busy) void attempt(api.runs.cancelExport());
    onClose();
  };

  return (
    <Modal
      opened
      onClose={cancel}
      closeOnClickOutside={!busy}
      size={680}
      title={`Export "${run.name}"${workbook ? ' as an Excel workbook' : ''}`}
    >
      <Form onSubmit={submit}>
        <Stack>
          <Choices
            run={run}
            options={options}
            workbook={workbook}
            change={(change) => setOptions({ ...options, ...change })}
          />
          {workbook && run.rowCount >= MOST_SHEET_ROWS && (
            <Alert color="orange">
              This run has {run.rowCount.toLocaleString('en-US')} rows, and an Excel sheet holds{' '}
              {(MOST_SHEET_ROWS - 1).toLocaleString('en-US')}. Choose a shorter span of time, or take all of
              it as CSV.
              <Button
                display="block"
                mt="xs"
                size="xs"
                variant="default"
                disabled={busy}
                onClick={() => {
                  setProblem(undefined);
                  onCsv();
                }}
              >
                Use CSV instead
              </Button>
            </Alert>
          )}
          {problem && <Alert color="red">{problem}</Alert>}
          <Group justify="end" gap="xs">
            {busy && <Progress flex={1} aria-label="Progress of the export" value={100 * fraction} />}
            <Button variant="default" onClick={cancel}>
              Cancel
            </Button>
            <Button type="submit" data-autofocus disabled={busy || options.channels?.length === 0}>
              Export
            </Button>
          </Group>
        </Stack>
      </Form>
    </Modal>
  );
}
