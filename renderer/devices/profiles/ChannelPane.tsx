import { Button, Code, Group, Paper, Stack, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { DevicePlace } from '../../../shared/bench/edits';
import { formatNumber } from '../../../shared/numbers';
import type { ChannelList } from '../../../shared/profiles/edits';
import { profileProblem } from '../../../shared/profiles/explain';
import {
  inputKind,
  outputKind,
  type Profile,
  type ProfileInput,
  type ProfileOutput,
} from '../../../shared/profiles/profile';
import { toTyped } from '../../../shared/text/escapes';
import { RequiredName } from '../RequiredName';
import { ModbusInputFields, ModbusOutputFields } from './ModbusFields';
import { TextInputFields, TextOutputFields } from './TextFields';
import { usePreview, type LivePreview } from './use-preview';

interface ChannelPaneProps {
  place: DevicePlace;
  profile: Profile;
  list: ChannelList;
  index: number;
  /** Queries that the user has let go to the instrument. */
  tried: readonly string[];
  onTry(query: string): void;
  onChange(channel: ProfileInput | ProfileOutput): void;
  onRemove(): void;
}

function Reading({
  preview,
  problem,
  isSwitch,
  isHex,
}: LivePreview & { isSwitch: boolean; isHex: boolean }): ReactElement {
  if (problem)
    return (
      <Text size="sm" c="red">
        {problem}
      </Text>
    );
  if (!preview) return <Text size="sm">Reading…</Text>;
  const { raw, result, unit = '' } = preview;
  return (
    <Stack gap={2}>
      {raw && (
        <Text size="sm" lineClamp={2}>
          The device says <Code style={{ whiteSpace: 'pre-wrap' }}>{raw}</Code>
          {isHex && ' in hex'}
        </Text>
      )}
      {result.value === null ? (
        <Text size="sm" c="red">
          No value: {result.reason}
        </Text>
      ) : (
        <Text size="xl" fw={600}>
          {isSwitch ? (result.value ? 'On' : 'Off') : `${formatNumber(result.value)} ${unit}`}
        </Text>
      )}
    </Stack>
  );
}

/** One channel's fields, above what the device says for it now. */
export function ChannelPane(props: ChannelPaneProps): ReactElement | undefined {
  const { place, profile, list, index, tried, onTry, onChange, onRemove } = props;
  const channel = profile[list][index];
  const alone = {
    ...profile,
    name: 'device',
    inputs: [],
    outputs: [],
    [list]: profile[list].slice(index, index + 1),
  };
  const incomplete = profileProblem(alone);
  // Never sent while it is typed: on the way to TEMP?, a T would tare a balance.
  const query = channel && 'query' in channel ? channel.query : undefined;
  const untried = query && !tried.includes(query) ? query : undefined;
  const live = usePreview(incomplete || untried ? undefined : { ...place, profile: alone, list, channel: 0 });
  if (!channel) return undefined;

  const fields = (): ReactElement | undefined => {
    if (profile.protocol === 'modbus') {
      const [input, output] = [profile.inputs[index], profile.outputs[index]];
      if (list === 'inputs') return input && <ModbusInputFields value={input} onChange={onChange} />;
      return output && <ModbusOutputFields value={output} onChange={onChange} />;
    }
    const [input, output] = [profile.inputs[index], profile.outputs[index]];
    const reply = { raw: untried ? undefined : live.lastRaw, decimalComma: profile.decimalComma };
    if (list === 'inputs') return input && <TextInputFields value={input} onChange={onChange} {...reply} />;
    return output && <TextOutputFields value={output} onChange={onChange} {...reply} />;
  };
  const kind =
    list === 'inputs' ? profile.inputs.map(inputKind)[index] : profile.outputs.map(outputKind)[index];

  return (
    <>
      <Group gap="xs" align="flex-start">
        <RequiredName
          flex={1}
          label="Label"
          value={channel.label}
          onChange={(label) => onChange({ ...channel, label })}
        />
        <Button mt={25} variant="subtle" color="red" onClick={onRemove}>
          Remove
        </Button>
      </Group>
      {fields()}
      <Paper withBorder px="sm" py={6} mt="auto" mih={70} role="group" aria-label="Reading now">
        {incomplete ? (
          <Text size="sm">{incomplete}</Text>
        ) : untried ? (
          <Group gap="sm" wrap="nowrap" h="100%">
            <Button flex="none" onClick={() => onTry(untried)}>
              Try it
            </Button>
            <Text size="sm">
              Sends <Code>{toTyped(untried)}</Code> twice a second. Check in the manual that it only asks.
            </Text>
          </Group>
        ) : (
          <Reading
            {...live}
            isSwitch={kind !== 'analog'}
            isHex={kind === 'analog' && profile.protocol === 'modbus'}
          />
        )}
      </Paper>
    </>
  );
}
