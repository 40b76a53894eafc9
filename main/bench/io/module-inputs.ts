import { findInput } from '../../../shared/bench/channel-slots';
import type { InputConfig, OutputValue } from '../../../shared/bench/io-config';
import type { InputInfo, Reading } from '../../../shared/bench/io-state';
import { scaleReading, shownRange } from '../../../shared/bench/scaling';
import { messageOf, throwIfAborted } from '../../../shared/errors';
import type { ChannelValue, IoDevice, ReadOptions } from '../../instruments/io';
import { LineQueue } from '../../transport/line-queue';
import type { ModuleLink } from './module-link';
import { Counters } from './counters';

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
  readonly counters: Counters;
  /** One read of the counters at a time: a count that came out of turn would look like a step back. */
  readonly #counting = new LineQueue();
  configs: readonly InputConfig[] = [];

  constructor(
    private readonly module: ModuleLink,
    /** A digital module's inputs and outputs come in one reply. This is called as the read is asked for. */
    private readonly expectOutputs: () => (outputs: readonly OutputValue[]) => void,
  ) {
    this.counters = new Counters(module);
    this.configure();
    module.onConnect.push(async (driver) => this.#learnUnits(driver));
  }

  /** Takes the inputs that the bench names now. */
  configure(): void {
    const { context, driver } = this.module;
    this.configs = context.config.inputs.filter((input) => this.module.holds(input));
    for (const channel of this.#units.keys())
      if (!this.configs.some((input) => input.channel === channel)) this.#units.delete(channel);
    if (driver) this.#learnUnits(driver);
  }

  info(input: InputConfig): InputInfo {
    const kind = kindOf(input, this.module.driver);
    const ownUnit = kind === 'analog' ? this.#units.get(input.channel) : kind === 'counter' ? 'counts' : '';
    const range = shownRange(input.scale, findInput(this.module.driver?.inputs ?? [], input)?.range);
    return { name: input.name, kind, unit: input.scale?.unit ?? ownUnit, color: input.color, range };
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
      const read = () => this.module.use((driver) => this.#read(driver, inputs, options), { insist });
      const counts = inputs.some(({ kind }) => kind === 'counter');
      valueOf = await (counts ? this.#counting.run(read, options) : read());
    } catch (error) {
      throwIfAborted(options.signal);
      valueOf = () => ({ value: null, reason: messageOf(error) });
    }
    const atMs = this.module.context.clock.nowMs();
    return inputs.map((input) => scaleReading(input.scale, { channel: input.name, atMs, ...valueOf(input) }));
  }

  /** A fresh reading in the range's own unit, whatever scaling the input has now. */
  async readUnscaled(input: InputConfig): Promise<ChannelValue> {
    const [reading] = await this.read([{ ...input, scale: undefined }], { fresh: true });
    return reading ?? { value: null, reason: 'it was not read' };
  }

  async #read(driver: IoDevice, inputs: readonly InputConfig[], options: ReadOptions) {
    const specs = inputs.map((input) => findInput(driver.inputs, input));
    const present = [...new Set(specs)].filter((spec) => spec !== undefined);
    const sawOutputs = this.expectOutputs();
    const { values = [], outputs } = present.length > 0 ? await driver.read(present, options) : {};
    if (outputs) sawOutputs(outputs);
    if (present.some(({ kind }) => kind === 'counter')) await this.module.askAboutRestart(options);
    const results = present.map((spec, index) => {
      const result = values[index];
      if (spec.kind !== 'counter' || typeof result?.value !== 'number') return result;
      return this.counters.follow(inputs[specs.indexOf(spec)]?.name ?? '', spec, result.value);
    });
    return (input: InputConfig): ChannelValue => {
      const spec = specs[inputs.indexOf(input)];
      const value = spec && (this.#unitProblem(driver, input) ?? results[present.indexOf(spec)]);
      if (value) return value;
      const lack = `has no ${kindOf(input, driver)} input ${input.channel}`;
      return { value: null, reason: `the ${this.module.label} (${driver.description}) ${lack}` };
    };
  }

  #learnUnits(driver: IoDevice): void {
    for (const input of this.configs) this.#unitProblem(driver, input);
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
