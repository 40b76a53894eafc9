import { uniqueNames } from '../../shared/bench/names';

import { messageOf, throwIfAborted } from '../../shared/errors';
import type { RunChannel, RunReading } from '../../shared/runs/records';
import { flatten, outline } from '../../shared/sequence/outline';
import type { BenchParts } from '../../shared/sequence/parts';
import type { Sequence } from '../../shared/sequence/sequence';
import { allUses, usesOf } from '../../shared/sequence/uses';
import { unitLabel } from '../../shared/motion/units';
import type { Bench } from '../bench/bench';
import { firstAtMs, inputChannels } from '../runs/input-channels';
import type { RunWriter } from '../runs/writer';

/** A column that says where an axis or an analog output stood when a reading was taken. */
interface Setting extends RunChannel {
  read(signal: AbortSignal): Promise<number>;
}

export interface SequenceColumns {
  settings: Setting[];
  channels: RunChannel[];
}

export function sequenceColumns(bench: Bench, { steps }: Sequence, parts: BenchParts): SequenceColumns {
  const uses = allUses(
    flatten(outline(steps)).flatMap(({ step }) => (step.step === 'home' ? [] : [usesOf(step)])),
  );
  const unique = uniqueNames(uses.inputs);
  const axes = parts.axes
    .filter(({ name }) => uses.axes.includes(name))
    .map(({ name, description }): Setting => ({
      name: unique(name),
      unit: description ? unitLabel(description.unit) : '',
      read: (signal) => bench.axes.get(name).position({ signal }),
    }));
  const outputs = parts.outputs
    .filter(({ name, kind }) => kind === 'analog' && uses.outputs.includes(name))
    .map(({ name, unit = '' }): Setting => ({
      name: unique(name),
      unit,
      async read() {
        const { value, problem = 'its value is not known' } =
          bench.io.outputs().find((output) => output.name === name) ?? {};
        if (typeof value !== 'number') throw new Error(problem);
        return value;
      },
    }));
  const settings = [...axes, ...outputs];
  const channels = [
    ...settings.map(({ name, unit }) => ({ name, unit })),
    ...inputChannels(bench.io, uses.inputs),
  ];
  return { settings, channels };
}

/** Takes a sequence's readings. Each is of a conversion that began after it was asked for, and makes one row. */
export class SequenceReader {
  constructor(
    private readonly bench: Bench,
    private readonly run: RunWriter,
    private readonly settings: readonly Setting[],
    private readonly signal: AbortSignal,
  ) {}

  unitOf(channel: string): string | undefined {
    return this.run.run.channels.find(({ name }) => name === channel)?.unit;
  }

  async read(names: readonly string[], noteFor?: (readings: RunReading[]) => string): Promise<RunReading[]> {
    const readings = await this.bench.io.read([...new Set(names)], { fresh: true, signal: this.signal });

    const settings = await Promise.all(this.settings.map((setting) => this.#readSetting(setting)));
    // Stop all may have switched an output while this was being read.
    throwIfAborted(this.signal);
    this.run.addRow({ readings: [...settings, ...readings], note: noteFor?.(readings) }, firstAtMs(readings));
    return readings;
  }

  async #readSetting(setting: Setting): Promise<RunReading> {
    try {
      return { channel: setting.name, value: await setting.read(this.signal) };
    } catch (error) {
      return { channel: setting.name, value: null, reason: messageOf(error) };
    }
  }
}
