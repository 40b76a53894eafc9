// A profile's channels as the bench knows them, and the errors that name one.

import type { ChannelSpec } from '../../../shared/bench/io-state';
import { BenchlineError } from '../../../shared/errors';
import { countOf } from '../../../shared/imported';
import { formatNumber, withUnit } from '../../../shared/numbers';
import {
  inputKind,
  outputKind,
  type Profile,
  type ProfileInput,
  type ProfileOutput,
} from '../../../shared/profiles/profile';

type Range = { range?: [low: number, high: number] };

export function inputSpec(input: ProfileInput & Range, channel: number): ChannelSpec {
  const { label, unit = '', range } = input;
  return inputKind(input) === 'digital'
    ? { kind: 'digital', channel, label }
    : { kind: 'analog', channel, label, unit, range };
}

export function outputSpec(output: ProfileOutput, channel: number): ChannelSpec {
  const { label, unit = '', range } = output;
  return outputKind(output) === 'relay'
    ? { kind: 'relay', channel, label }
    : { kind: 'analog-output', channel, label, unit, range };
}

export function describeChannels({ inputs, outputs }: Profile): string {
  const count = (length: number, noun: string) => length > 0 && countOf(length, noun);
  const counts = [count(inputs.length, 'input'), count(outputs.length, 'output')];
  return counts.filter(Boolean).join(', ') || 'no channels yet';
}

export function channelAt<Item>(items: readonly Item[], channel: number, device: string): Item {
  const item = items[channel];
  if (item) return item;
  throw new BenchlineError('unknown-name', `The ${device} has no such channel as ${channel}.`, { device });
}

export function checkRange({ label, unit, range }: ChannelSpec, value: number, device: string): void {
  const [low = -Infinity, high = Infinity] = range ?? [];
  if (Number.isFinite(value) && value >= low && value <= high) return;
  const takes = range ? `${formatNumber(low)} to ${withUnit(high, unit)}` : 'a number';
  const message = `"${label}" of the ${device} takes ${takes}, not ${value}.`;
  throw new BenchlineError('out-of-range', message, { device, value });
}

/** `reported` is what the read-back gave, or why it gave nothing. */
export function unconfirmed(
  { label, unit }: ChannelSpec,
  device: string,
  wanted: number | boolean,
  reported: number | boolean | string,
): BenchlineError {
  const words = (value: number | boolean) =>
    typeof value === 'number' ? withUnit(value, unit) : value ? 'on' : 'off';
  const result =
    typeof reported === 'string' ? `cannot be read back: ${reported}` : `reads back ${words(reported)}`;
  return new BenchlineError(
    'write-unconfirmed',
    `"${label}" of the ${device} was set to ${words(wanted)}, but ${result}. Check that the device allows remote control and takes that value, and that the profile is the right one.`,
    { device },
  );
}
