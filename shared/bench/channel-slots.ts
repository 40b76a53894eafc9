import type { BenchConfig } from './config';
import { isAt, replaceOutputs, type DevicePlace } from './edits';
import type { InputConfig } from './io-config';
import type { ChannelSpec } from './io-state';

export type Slot = Pick<ChannelSpec, 'kind' | 'channel' | 'label'>;

const WORDS: Record<Slot['kind'], string> = {
  analog: 'Input',
  digital: 'Digital input',
  counter: 'Counter',
  relay: 'Relay',
  'analog-output': 'Output',
};

export const slotLabel = ({ kind, channel, label }: Slot): string => label ?? `${WORDS[kind]} ${channel}`;

export const isOutput = ({ kind }: Slot): boolean => kind === 'relay' || kind === 'analog-output';

/** An input that gives no kind is the device's analog or digital input of that number. */
export function findInput(
  channels: readonly ChannelSpec[],
  { kind, channel }: Pick<InputConfig, 'kind' | 'channel'>,
): ChannelSpec | undefined {
  return channels.find(
    (spec) =>
      spec.channel === channel &&
      (kind ? spec.kind === kind : spec.kind === 'analog' || spec.kind === 'digital'),
  );
}

export function findOutput(channels: readonly ChannelSpec[], channel: number): ChannelSpec | undefined {
  return channels.find((spec) => spec.channel === channel && isOutput(spec));
}

const fills = (input: InputConfig, slot: Slot): boolean =>
  input.channel === slot.channel && (input.kind === 'counter') === (slot.kind === 'counter');

export function nameInSlot(config: BenchConfig, place: DevicePlace, slot: Slot): string | undefined {
  return isOutput(slot)
    ? config.outputs.find((output) => isAt(output, place) && output.channel === slot.channel)?.name
    : config.inputs.find((input) => isAt(input, place) && fills(input, slot))?.name;
}

/** Renames in place, adds what is new, and removes what has lost its name. */
function rename<Item extends { name: string }>(items: Item[], found: Item | undefined, fresh: Item): Item[] {
  if (fresh.name === '') return items.filter((item) => item !== found);
  return found
    ? items.map((item) => (item === found ? { ...item, name: fresh.name } : item))
    : [...items, fresh];
}

/**
 * A channel keeps its scaling, alarm and safe state when it is renamed. A new relay is safe when off,
 * and a new analog output at the value that comes with its name.
 */
export function nameSlots(
  config: BenchConfig,
  place: DevicePlace,
  names: readonly [slot: Slot, name: string, safe?: number][],
): BenchConfig {
  let { inputs, outputs } = config;
  for (const [slot, text, safe] of names) {
    const fresh = { name: text.trim(), line: place.line, address: place.address, channel: slot.channel };
    if (isOutput(slot)) {
      const found = outputs.find((output) => isAt(output, place) && output.channel === slot.channel);
      outputs = rename(outputs, found, { ...fresh, safe: slot.kind === 'relay' ? false : safe });
    } else {
      const found = inputs.find((input) => isAt(input, place) && fills(input, slot));
      inputs = rename(inputs, found, slot.kind === 'counter' ? { ...fresh, kind: 'counter' } : fresh);
    }
  }
  return replaceOutputs({ ...config, inputs }, outputs);
}
