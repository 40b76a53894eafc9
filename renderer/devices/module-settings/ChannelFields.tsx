import { Checkbox, Fieldset, Group, NativeSelect, SimpleGrid, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { isAt } from '../../../shared/bench/edits';
import { findRange, type AnalogInputModel, type AnalogOutputModel } from '../../../shared/dcon/models';
import type { ModuleSettings } from '../../../shared/dcon/settings';
import type { ModuleProps } from './module-props';

interface ChannelFieldsProps extends Pick<ModuleProps, 'config' | 'place' | 'sheet'> {
  model: AnalogInputModel | AnalogOutputModel;
  draft: ModuleSettings;
  edit(change: Partial<ModuleSettings>): void;
}

const replaced = <T,>(items: T[], index: number, item: T): T[] =>
  items.map((old, at) => (at === index ? item : old));

/** The ranges, and which channels are on. */
export function ChannelFields({
  config,
  place,
  sheet,
  model,
  draft,
  edit,
}: ChannelFieldsProps): ReactElement {
  const { rangeCodes = [], enabled } = draft;
  const named = (model.kind === 'analog-input' ? config.inputs : config.outputs).filter((item) =>
    isAt(item, place),
  );
  const nameOf = (channel: number): string =>
    [channel, named.find((item) => item.channel === channel)?.name]
      .filter((part) => part !== undefined)
      .join(': ');
  const choices = (channel: number) => {
    const codes = new Set([
      ...model.ranges.map(({ code }) => code),
      sheet.settings?.rangeCodes?.[channel] ?? 0,
    ]);
    return [...codes].map((code) => ({
      value: String(code),
      label: findRange(model, code)?.label ?? 'Not known',
    }));
  };
  const label = (channel: number): ReactElement => (
    <Text size="sm" truncate maw={sheet.rangePerChannel ? 100 : 135} title={nameOf(channel)}>
      {nameOf(channel)}
    </Text>
  );

  return (
    <>
      {!sheet.rangePerChannel && (
        <NativeSelect
          label="Range"
          description={rangeCodes.length > 1 && 'This model has one range for all its channels.'}
          data={choices(0)}
          value={String(rangeCodes[0])}
          onChange={({ currentTarget }) =>
            edit({ rangeCodes: rangeCodes.map(() => Number(currentTarget.value)) })
          }
        />
      )}
      {(enabled || sheet.rangePerChannel) && (
        <Fieldset legend="Channels" px="sm" pb="xs" pt={4}>
          <SimpleGrid cols={sheet.rangePerChannel ? 2 : 4} spacing="xl" verticalSpacing={6}>
            {rangeCodes.map((code, channel) => (
              <Group key={channel} gap="xs" wrap="nowrap" justify="space-between">
                {enabled ? (
                  <Checkbox
                    label={label(channel)}
                    aria-label={`Channel ${nameOf(channel)}`}
                    checked={enabled[channel]}
                    onChange={({ currentTarget }) =>
                      edit({ enabled: replaced(enabled, channel, currentTarget.checked) })
                    }
                  />
                ) : (
                  label(channel)
                )}
                {sheet.rangePerChannel && (
                  <NativeSelect
                    size="xs"
                    w={200}
                    flex="none"
                    aria-label={`Range of channel ${channel}`}
                    data={choices(channel)}
                    value={String(code)}
                    onChange={({ currentTarget }) =>
                      edit({ rangeCodes: replaced(rangeCodes, channel, Number(currentTarget.value)) })
                    }
                  />
                )}
              </Group>
            ))}
          </SimpleGrid>
          {enabled && (
            <Text size="xs" c="dimmed" mt={6}>
              The ticked channels are measured in turn, so with fewer of them each is updated more often.
            </Text>
          )}
        </Fieldset>
      )}
    </>
  );
}
