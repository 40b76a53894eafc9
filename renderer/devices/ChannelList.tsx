import { Button, Table } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { inputSlot, slotLabel } from '../../shared/bench/channel-slots';
import { isAt } from '../../shared/bench/edits';
import type { InputConfig, OutputConfig } from '../../shared/bench/io-config';
import { formatNumber } from '../../shared/numbers';
import { InputDialog } from './InputDialog';
import { rangeOf, type ModuleView } from './module-view';
import { OutputDialog } from './OutputDialog';

function describeInput({ scale, alarm }: InputConfig, range: string | undefined): string {
  return [range, scale && `shown in ${scale.unit || 'your own scale'}`, alarm && 'has an alarm']
    .filter(Boolean)
    .join(' · ');
}

function describeSafe({ safe }: OutputConfig, unit = ''): string {
  if (safe === undefined) return 'No safe state';
  return `Safe state: ${typeof safe === 'number' ? `${formatNumber(safe)} ${unit}` : safe ? 'on' : 'off'}`;
}

export function ChannelList(view: ModuleView): ReactElement | null {
  const { config, place, model } = view;
  const [editing, setEditing] = useState<ReactElement>();
  const close = (): void => setEditing(undefined);
  const inputs = config.inputs
    .filter((input) => isAt(input, place))
    .map((input) => {
      const [slot, range] = [inputSlot(input, model), rangeOf(view, input.channel)];
      const dialog = (
        <InputDialog input={input} scalable={slot.kind !== 'digital'} rawUnit={range?.unit} onClose={close} />
      );
      return { name: input.name, slot, facts: describeInput(input, range?.label), dialog };
    });
  const outputs = config.outputs
    .filter((output) => isAt(output, place))
    .map((output) => ({
      name: output.name,
      slot: {
        kind: model?.kind === 'digital' ? ('relay' as const) : ('analog-output' as const),
        channel: output.channel,
      },
      facts: describeSafe(output, rangeOf(view, output.channel)?.unit),
      dialog: <OutputDialog output={output} onClose={close} />,
    }));
  const rows = [outputs, inputs].flatMap((group) =>
    [...group].sort((a, b) => a.slot.channel - b.slot.channel),
  );
  if (rows.length === 0) return null;

  return (
    <>
      <Table verticalSpacing={2} horizontalSpacing={0} layout="fixed" withRowBorders={false} mt={4}>
        <Table.Tbody>
          {rows.map(({ name, slot, facts, dialog }) => (
            <Table.Tr key={`${slot.kind} ${name}`}>
              <Table.Td w={120} c="dimmed">
                {slotLabel(slot)}
              </Table.Td>
              <Table.Th scope="row" w="28%" fw={600} style={{ overflowWrap: 'anywhere' }}>
                {name}
              </Table.Th>
              <Table.Td c="dimmed">{facts}</Table.Td>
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
