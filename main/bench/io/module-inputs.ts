import { findInput } from '../../../shared/bench/channel-slots';
import type { InputConfig, OutputValue } from '../../../shared/bench/io-config';
import type { InputInfo, Reading } from '../../../shared/bench/io-state';
import { messageOf, throwIfAborted } from '../../../shared/errors';
import type { ChannelValue, IoDevice, ReadOptions } from '../../instruments/io';
import type { BenchModule } from './bench-module';

function toReading({ name: channel, scale }: InputConfig, result: ChannelValue, atMs: number): Reading {
  if (!scale) return { channel, atMs, ...result };
  if (result.value !== null) {
    return {
      channel,
      atMs,
      value: Number((scale.gain * result.value + (scale.offset ?? 0)).toPrecision(12)),
    };
  }
  if (!result.beyond || scale.gain > 0) return { channel, atMs, ...result };
  return { channel, atMs, ...result, beyond: result.beyond === 'above' ? 'below' : 'above' };
}

function kindOf(input: InputConfig, driver: IoDevice | undefined): InputInfo['kind'] {
  if (input.kind || !driver) return input.kind ?? 'analog';
  // A channel that the device lacks is taken to be like its others.
  const like = findInput(driver.inputs, input) ?? driver.inputs[0] ?? driver.outputs[0];
  return like?.kind === 'digital' || like?.kind === 'relay' ? 'digital' : 'analog';
}

/** The named inputs of one module. */
export class ModuleInputs {
  /** By channel. A run's columns and the user's scaling both rely on the unit that was first seen. */
  readonly #units = new Map<number, string>();

  constructor(
    private readonly module: BenchModule,
    readonly configs: readonly InputConfig[],
    /** A digital module's inputs and outputs come in one reply. */
    private readonly sawOutputs: (outputs: readonly OutputValue[]) => void,
  ) {
    module.onConnect.push(async (driver) => {
      for (const input of configs) this.#unitProblem(driver, input);
    });
  }

  info(input: InputConfig): InputInfo {
    const kind = kindOf(input, this.module.driver);
    const ownUnit = kind === 'analog' ? this.#units.get(input.channel) : kind === 'counter' ? 'counts' : '';
    return { name: input.name, kind, unit: input.scale?.unit ?? ownUnit, color: input.color };
  }

  /** The unit that the bench's numbers for this input assume. */
  assumedUnit({ scale, channel }: InputConfig): string | undefined {
    return scale?.from ?? this.#units.get(channel);
  }

  /** After the user has chosen or accepted other ranges. */
  forgetUnits(): void {
    this.#units.clear();
  }

  /** Throws only when aborted. */
  async read(inputs: readonly InputConfig[], options: ReadOptions): Promise<Reading[]> {
    let valueOf: (input: InputConfig) => ChannelValue;
    try {
      const insist = options.fresh !== undefined && options.fresh !== false;
      valueOf = await this.module.use((driver) => this.#read(driver, inputs, options), { insist });
    } catch (error) {
      throwIfAborted(options.signal);
      valueOf = () => ({ value: null, reason: messageOf(error) });
    }
    const atMs = this.module.context.clock.nowMs();
    return inputs.map((input) => toReading(input, valueOf(input), atMs));
  }

  async #read(driver: IoDevice, inputs: readonly InputConfig[], options: ReadOptions) {
    const specs = inputs.map((input) => findInput(driver.inputs, input));
    const present = [...new Set(specs)].filter((spec) => spec !== undefined);
    const { values = [], outputs } = present.length > 0 ? await driver.read(present, options) : {};
    if (outputs) this.sawOutputs(outputs);
    return (input: InputConfig): ChannelValue => {
      const spec = specs[inputs.indexOf(input)];
      const value = spec && (this.#unitProblem(driver, input) ?? values[present.indexOf(spec)]);
      if (value) return value;
      const lack = `has no ${kindOf(input, driver)} input ${input.channel}`;
      return { value: null, reason: `the ${this.module.label} (${driver.description}) ${lack}` };
    };
  }

  #unitProblem(driver: IoDevice, input: InputConfig): ChannelValue | undefined {
    const unit = findInput(driver.inputs, input)?.unit;
    if (unit === undefined) return undefined;
    if (!this.#units.has(input.channel)) this.#units.set(input.channel, unit);
    const assumed = this.assumedUnit(input);
    if (unit === assumed) return undefined;
    const reason = `its range changed from ${assumed} to ${unit}: check the module's settings and apply them`;
    return { value: null, reason };
  }
}
