import { Button, Table, Text } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { findInput, findOutput, slotLabel } from '../../shared/bench/channel-slots';
import { isAt } from '../../shared/bench/edits';
import type { InputConfig, OutputConfig } from '../../shared/bench/io-config';
import type { ChannelSpec } from '../../shared/bench/io-state';
import { outputWords } from '../../shared/bench/output-words';
import { limitWarning, limitWords, shownRange } from '../../shared/bench/scaling';
import type { ModuleView } from './module-view';
import { later } from '../later';

const InputDialog = later('InputDialog');
const OutputDialog = later('OutputDialog');

function describeInput({ scale, alarm }: InputConfig, { rangeLabel, unit }: ChannelSpec): string {
  const limits = alarm && (limitWords(alarm, scale?.unit ?? unit) || 'when silent');
  return [rangeLabel, scale && `shown in ${scale.unit || 'your own scale'}`, limits && `alarm ${limits}`]
    .filter(Boolean)
    .join(' · ');
}

function describeSafe({ safe }: OutputConfig, unit = ''): string {
  if (safe === undefined) return 'No safe state';
  return `Safe state: ${outputWords(safe, unit)}`;
}

export function ChannelList(view: ModuleView): ReactElement | null {
  const { config, place, channels } = view;
  const [editing, setEditing] = useState<ReactElement>();
  const close = (): void => setEditing(undefined);
  const inputs = config.inputs
    .filter((input) => isAt(input, place))
    .map((input) => {
      const slot: ChannelSpec = findInput(channels, input) ?? {
        kind: input.kind ?? 'analog',
        channel: input.channel,
      };
      const dialog = <InputDialog input={input} slot={slot} onClose={close} />;
      const { alarm = {}, scale } = input;
      const warning = limitWarning(alarm, shownRange(scale, slot.range), scale?.unit ?? slot.unit);
      return { name: input.name, slot, facts: describeInput(input, slot), warning, dialog };
    });
  const outputs = config.outputs
    .filter((output) => isAt(output, place))
    .map((output) => {
      const kind = typeof output.safe === 'boolean' ? 'relay' : 'analog-output';
      const slot: ChannelSpec = findOutput(channels, output.channel) ?? { kind, channel: output.channel };
      const dialog = <OutputDialog output={output} onClose={close} />;
      return { name: output.name, slot, facts: describeSafe(output, slot.unit), warning: undefined, dialog };
    });
  const rows = [outputs, inputs].flatMap<(typeof inputs)[number]>((group) =>
    [...group].sort((a, b) => a.slot.channel - b.slot.channel),
  );
  if (rows.length === 0) return null;

  return (
    <>
      <Table verticalSpacing={2} horizontalSpacing={0} layout="fixed" withRowBorders={false} mt={4}>
        <Table.Tbody>
          {rows.map(({ name, slot, facts, warning, dialog }) => (
            <Table.Tr key={`${slot.kind} ${name}`}>
              <Table.Td w={120} c="dimmed">
                {slotLabel(slot)}
              </Table.Td>
              <Table.Th scope="row" w="28%" fw={600} style={{ overflowWrap: 'anywhere' }}>
                {name}
              </Table.Th>
              <Table.Td c="dimmed">
                {facts}
                {warning && (
                  <Text size="sm" c="orange">
                    {warning}
                  </Text>
                )}
              </Table.Td>
              <Table.Td w={50} ta="right">
                <Button
                  size="compact-xs"
                  variant="subtle"
                  aria-label={`Edit ${name}`}
                  onClick={() => setEditing(dialog)}
                >
                  Edit
                </Button>
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
      {editing}
    </>
  );
}
