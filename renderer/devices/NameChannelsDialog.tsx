import { Alert, Checkbox, Group, SimpleGrid, Text, TextInput } from '@mantine/core';
import { useCallback, useState, type ReactElement } from 'react';
import { anyRun, runReading } from '../../shared/bench/channel-edit';
import { isOutput, nameInSlot, nameSlots, slotLabel } from '../../shared/bench/channel-slots';
import type { BenchConfig } from '../../shared/bench/config';
import type { DevicePlace } from '../../shared/bench/edits';
import type { ChannelSpec, SlotValue } from '../../shared/bench/io-state';
import { readingWords } from '../../shared/bench/scaling';
import { BenchlineError, messageOf } from '../../shared/errors';
import { api } from '../api';
import { useBench } from '../bench-store';
import { NumberField } from '../components/NumberField';
import { useRepeat } from '../use-repeat';
import { EditDialog } from './EditDialog';
import type { ModuleView } from './module-view';
import { LIVE_VALUE_MS } from './use-latest';
import { useUnusedInputs } from './use-unused-inputs';
import { locked, WaitNotice } from './WaitNotice';

interface Entry {
  slot: ChannelSpec;
  saved: string | undefined;
  name: string;
  /** Of an analog output that is being named. 'none' leaves it as it is at a Stop all. */
  safe?: number | 'none';
}

const isNamed = ({ name }: Entry): boolean => name.trim() !== '';
const needsSafeValue = (entry: Entry): boolean =>
  entry.slot.kind === 'analog-output' && entry.saved === undefined && isNamed(entry);

/** A name that is cleared takes more with it than this form shows, also when it is typed again in another field. */
function lossOf({ inputs }: BenchConfig, entry: Entry): string[] {
  const input =
    isOutput(entry.slot) || isNamed(entry) ? undefined : inputs.find(({ name }) => name === entry.saved);
  const lost = [input?.scale && 'scaling', input?.alarm && 'alarm'].filter(Boolean).join(' and ');
  return lost ? [`Without a name, ${slotLabel(entry.slot)} ("${entry.saved}") loses its ${lost}.`] : [];
}

/** What each input reads now, or why the module gives nothing. */
function useEveryInput({ line, address }: DevicePlace): SlotValue[] | string {
  const [values, setValues] = useState<SlotValue[] | string>([]);
  const refresh = useCallback(
    async () => setValues(await api.devices.everyInput({ line, address }).catch(messageOf)),
    [line, address],
  );
  useRepeat(refresh, LIVE_VALUE_MS);
  return values;
}

function SlotReading({ slot, values }: { slot: ChannelSpec; values: SlotValue[] | string }): ReactElement {
  const { value, reason } =
    typeof values === 'string'
      ? { value: null, reason: values }
      : (values.find(({ kind, channel }) => kind === slot.kind && channel === slot.channel) ?? {});
  const words = (now: number): string =>
    slot.kind !== 'digital' ? readingWords(now, slot.unit) : now ? 'On' : 'Off';
  return (
    <Text
      component="output"
      aria-live="off"
      aria-label={`Value of ${slotLabel(slot)}`}
      display="block"
      size="sm"
      truncate
      c={typeof value === 'number' ? undefined : 'dimmed'}
      title={reason}
    >
      {typeof value === 'number' ? words(value) : (reason ?? '…')}
    </Text>
  );
}

function SafeValue({ entry, edit }: { entry: Entry; edit(change: Partial<Entry>): void }): ReactElement {
  const { slot, name, safe } = entry;
  return (
    <Group align="flex-end" wrap="nowrap">
      <NumberField
        optional
        label={`Safe value of ${name.trim()}`}
        description="Stop all sets it to this."
        w={280}
        unit={slot.unit}
        min={slot.range?.[0]}
        max={slot.range?.[1]}
        disabled={safe === 'none'}
        value={safe === 'none' ? undefined : safe}
        onChange={(value) => edit({ safe: value })}
      />
      <Checkbox
        mb={8}
        label={`Stop all leaves ${name.trim()} as it is`}
        checked={safe === 'none'}
        onChange={(event) => edit({ safe: event.currentTarget.checked ? 'none' : undefined })}
      />
    </Group>
  );
}

interface NameChannelsProps extends ModuleView {
  title: string;
  /** By channel, where the module's inputs share a converter and can be switched off. */
  enabled: boolean[] | undefined;
  onClose(): void;
}

export function NameChannelsDialog(props: NameChannelsProps): ReactElement {
  const { title, config, place, channels, enabled, onClose } = props;
  const activities = useBench(({ bench }) => bench?.activities) ?? [];
  const values = useEveryInput(place);
  const [entries, setEntries] = useState(() =>
    channels.map((slot): Entry => {
      const saved = nameInSlot(config, place, slot);
      return { slot, saved, name: saved ?? '' };
    }),
  );
  const edit = ({ slot }: Entry, change: Partial<Entry>): void =>
    setEntries((now) => now.map((entry) => (entry.slot === slot ? { ...entry, ...change } : entry)));
  const runUsing = ({ slot, saved }: Entry): string | undefined =>
    saved && (isOutput(slot) ? anyRun(activities) : runReading(config, activities, saved))?.label;

  const countsFromZero = channels.some((slot) => slotLabel(slot).endsWith(' 0'));
  const unused = useUnusedInputs(place, enabled, entries);
  const losses = entries.flatMap((entry) => lossOf(config, entry));

  const change = (bench: BenchConfig): BenchConfig => {
    const unanswered = entries.find((entry) => needsSafeValue(entry) && entry.safe === undefined);
    if (unanswered)
      throw new BenchlineError('invalid-input', `Say what Stop all does with "${unanswered.name.trim()}".`);
    return nameSlots(
      bench,
      place,
      entries.map(({ slot, name, safe }) => [slot, name, safe === 'none' ? undefined : safe]),
    );
  };

  return (
    <EditDialog
      title={`Channels of ${title}`}
      size={760}
      change={change}
      afterSave={unused.store}
      onClose={onClose}
    >
      <WaitNotice run={entries.map(runUsing).find(Boolean)} what="The names that are in use">
        New channels can be named.
      </WaitNotice>
      <Text size="sm" c="dimmed">
        Name the channels that you use, and leave the rest empty.{' '}
        {countsFromZero && " They count from 0 here, even where the module's label counts from 1."}
        {channels.some(({ kind }) => kind === 'relay') &&
          ' Stop all switches a relay off, unless you change its safe state.'}
      </Text>
      <SimpleGrid cols={4} spacing="xs" verticalSpacing="xs">
        {entries.map((entry, index) => (
          <div key={`${entry.slot.kind} ${entry.slot.channel}`}>
            <TextInput
              label={slotLabel(entry.slot)}
              description={entry.slot.rangeLabel ?? entry.slot.unit}
              placeholder="Not used"
              data-autofocus={index === 0 || undefined}
              maxLength={100}
              {...locked(runUsing(entry) !== undefined)}
              value={entry.name}
              onChange={(event) => edit(entry, { name: event.currentTarget.value })}
            />
            {!isOutput(entry.slot) && <SlotReading slot={entry.slot} values={values} />}
          </div>
        ))}
      </SimpleGrid>
      {entries.filter(needsSafeValue).map((entry) => (
        <SafeValue key={entry.slot.channel} entry={entry} edit={(next) => edit(entry, next)} />
      ))}
      {losses.length > 0 && (
        <Alert color="yellow" role="note" py="xs">
          {losses.join(' ')}
        </Alert>
      )}
      {unused.offer}
    </EditDialog>
  );
}
