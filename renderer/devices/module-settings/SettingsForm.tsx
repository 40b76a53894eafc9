import { Accordion, Alert, Button, Group, NativeSelect, SimpleGrid, Stack, Text } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { isAt } from '../../../shared/bench/edits';
import {
  baudChoices,
  formatChoices,
  type DataFormat,
  type ModuleSettings,
} from '../../../shared/dcon/settings';
import { api } from '../../api';
import { Form } from '../../components/Form';
import { NumberField } from '../../components/NumberField';
import { showDone, showNote } from '../../notices';
import { useTask } from '../use-task';
import { ChangeNotes } from './ChangeNotes';
import { ChannelFields } from './ChannelFields';
import type { ModuleProps } from './module-props';

const FORMAT_LABELS: Record<DataFormat, string> = {
  engineering: 'Engineering units',
  percent: 'Percent of the range',
  hex: 'Hexadecimal',
  ohms: 'Ohms',
};

export function SettingsForm(props: ModuleProps & { stored: ModuleSettings }): ReactElement {
  const { config, place, model, sheet, stored, onClose } = props;
  const entry = config.modules.find((module) => isAt(module, place));
  const [draft, setDraft] = useState(stored);
  const [rates, setRates] = useState({ pollHz: entry?.pollHz, conversionHz: entry?.conversionHz });
  const task = useTask();
  const edit = (change: Partial<ModuleSettings>): void => {
    setDraft({ ...draft, ...change });
    task.forgetProblem();
  };
  const formats = [...new Set([...formatChoices(model), ...(stored.format ? [stored.format] : [])])];

  async function apply(): Promise<void> {
    const ratesChanged = rates.pollHz !== entry?.pollHz || rates.conversionHz !== entry?.conversionHz;
    if (ratesChanged) await api.modules.remember({ place, change: rates });
    // With nothing changed, applying accepts ranges that were set some other way.
    const onlyRates = ratesChanged && JSON.stringify(draft) === JSON.stringify(stored);
    const notes = onlyRates ? [] : await api.modules.apply({ place, settings: draft });
    const title = `The settings of the ${model.label} are stored.`;
    if (notes.length === 0) showDone(title);
    else showNote(title, notes.join(' '));
    onClose();
  }

  return (
    <Form onSubmit={() => task.running || task.run(apply)}>
      <Stack gap="sm">
        <SimpleGrid cols={4} spacing="sm">
          <NumberField
            label="Address"
            integer
            min={0}
            max={255}
            value={draft.address}
            onChange={(address) => edit({ address })}
          />
          <NativeSelect
            label="Baud rate"
            data={baudChoices(model).map((baud) => ({ value: String(baud), label: `${baud} baud` }))}
            value={String(draft.baud)}
            onChange={({ currentTarget }) => edit({ baud: Number(currentTarget.value) })}
          />
          <NativeSelect
            label="Checksum"
            data={['Off', 'On']}
            value={draft.checksum ? 'On' : 'Off'}
            onChange={({ currentTarget }) => edit({ checksum: currentTarget.value === 'On' })}
          />
          {model.inputs > 0 && (
            <NumberField
              optional
              label="Read rate"
              unit="Hz"
              placeholder="10"
              above={0}
              max={1000}
              value={rates.pollHz}
              onChange={(pollHz) => setRates({ ...rates, pollHz })}
            />
          )}
        </SimpleGrid>
        {model.kind !== 'digital' && <ChannelFields {...props} model={model} draft={draft} edit={edit} />}
        {model.kind !== 'digital' && (
          <Accordion variant="contained" order={3}>
            <Accordion.Item value="advanced">
              <Accordion.Control
                h={36}
                styles={{ label: { fontSize: 'var(--mantine-font-size-sm)', padding: 0 } }}
              >
                Advanced
              </Accordion.Control>
              <Accordion.Panel>
                <SimpleGrid cols={2} spacing="sm">
                  <NativeSelect
                    label="Data format"
                    description="How the module sends its values."
                    data={formats.map((value) => ({ value, label: FORMAT_LABELS[value] }))}
                    value={draft.format}
                    onChange={({ currentTarget }) =>
                      edit({ format: formats.find((format) => format === currentTarget.value) })
                    }
                  />
                  {model.kind === 'analog-input' && (
                    <NumberField
                      optional
                      label="Conversion rate"
                      description="From its data sheet. Too high gives stale readings."
                      unit="Hz"
                      placeholder={String(model.conversionHz)}
                      min={0.1}
                      max={1000}
                      value={rates.conversionHz}
                      onChange={(conversionHz) => setRates({ ...rates, conversionHz })}
                    />
                  )}
                </SimpleGrid>
              </Accordion.Panel>
            </Accordion.Item>
          </Accordion>
        )}
        <ChangeNotes {...props} draft={draft} />
        {task.problem && <Alert color="red">{task.problem}</Alert>}
        <Group gap="xs">
          <Text size="xs" c="dimmed" flex={1} role="status">
            {task.running
              ? 'Storing the settings and reading them back. Keep the module switched on.'
              : sheet.firmware && `Firmware ${sheet.firmware}`}
          </Text>
          <Button variant="default" disabled={task.running} onClick={onClose}>
            Cancel
          </Button>
          <Button type="submit" loading={task.running}>
            Apply
          </Button>
        </Group>
      </Stack>
    </Form>
  );
}
