import type { InputConfig } from '../../../shared/bench/io-config';
import type { InputInfo, Reading } from '../../../shared/bench/io-state';
import { messageOf, throwIfAborted } from '../../../shared/errors';
import { AnalogInputModule, type ReadOptions } from '../../instruments/dcon/analog-input';
import { DigitalModule, type DigitalState } from '../../instruments/dcon/digital';
import { missing, type ChannelValue } from '../../instruments/dcon/fields';
import type { AnyModule } from '../../instruments/dcon/open-module';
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

function kindOf(input: InputConfig, driver: AnyModule | undefined): InputInfo['kind'] {
  return input.kind ?? (driver instanceof DigitalModule ? 'digital' : 'analog');
}

function countOf(kind: InputInfo['kind'], driver: AnyModule): number {
  if (driver instanceof AnalogInputModule) return kind === 'analog' ? driver.ranges.length : 0;
  if (!(driver instanceof DigitalModule) || kind === 'analog') return 0;
  return kind === 'counter' ? driver.counterCount : driver.model.inputs;
}

/** The named inputs of one module. */
export class ModuleInputs {
  /** By channel. A run's columns and the user's scaling both rely on the unit that was first seen. */
  readonly #units = new Map<number, string>();

  constructor(
    private readonly module: BenchModule,
    readonly configs: readonly InputConfig[],
    /** A digital module's inputs and outputs come in one reply. */
    private readonly sawOutputs: (outputs: boolean[]) => void,
  ) {
    module.onConnect.push(async (driver) => {
      if (driver instanceof AnalogInputModule) for (const input of configs) this.#unitProblem(driver, input);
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

  async #read(driver: AnyModule, inputs: readonly InputConfig[], options: ReadOptions) {
    const present = inputs.filter((input) => input.channel < countOf(kindOf(input, driver), driver));
    const values =
      driver instanceof DigitalModule
        ? await this.#readDigital(driver, present, options)
        : driver instanceof AnalogInputModule && present.length > 0
          ? await this.#readAnalog(driver, present, options)
          : [];
    return (input: InputConfig): ChannelValue =>
      values[present.indexOf(input)] ?? {
        value: null,
        reason: `the ${this.module.label} (${driver.model.description}) has no ${kindOf(input, driver)} input ${input.channel}`,
      };
  }

  async #readAnalog(
    driver: AnalogInputModule,
    inputs: InputConfig[],
    options: ReadOptions,
  ): Promise<ChannelValue[]> {
    const channels = inputs.map(({ channel }) => channel);
    const values = await driver.readChannels(channels, options);
    return inputs.map(
      (input, index) => this.#unitProblem(driver, input) ?? values[index] ?? missing('invalid'),
    );
  }

  async #readDigital(
    driver: DigitalModule,
    inputs: InputConfig[],
    options: ReadOptions,
  ): Promise<ChannelValue[]> {
    let state: DigitalState | undefined;
    const values: ChannelValue[] = [];
    for (const { kind, channel } of inputs) {
      if (kind === 'counter') {
        values.push({ value: await driver.readCounter(channel, options) });
        continue;
      }
      if (!state) this.sawOutputs((state = await driver.read(options)).outputs);
      values.push({ value: Number(state.inputs[channel]) });
    }
    return values;
  }

  #unitProblem(driver: AnalogInputModule, input: InputConfig): ChannelValue | undefined {
    const unit = driver.unit(input.channel);
    if (unit === undefined) return undefined;
    if (!this.#units.has(input.channel)) this.#units.set(input.channel, unit);
    const assumed = this.assumedUnit(input);
    if (unit === assumed) return undefined;
    const reason = `its range changed from ${assumed} to ${unit}: check the module's settings and apply them`;
    return { value: null, reason };
  }
}
