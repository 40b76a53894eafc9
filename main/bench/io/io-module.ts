import { findInput } from '../../../shared/bench/channel-slots';
import type { InputConfig } from '../../../shared/bench/io-config';
import type { Reading, SlotValue } from '../../../shared/bench/io-state';
import type { CallOptions } from '../../instruments/io';
import type { BenchContext, BenchLine } from '../contracts';
import { ModuleLink } from './module-link';
import { ModuleInputs } from './module-inputs';
import { ModuleOutputs } from './module-outputs';
import { UnusedChannels } from './unused-channels';
import { WatchdogKeeper } from './watchdog-keeper';

/** Outputs change by themselves only through a power cycle or a watchdog, so they are looked at less often. */
const OUTPUT_POLL_MS = 500;
/** What is assumed of a module that has not answered yet: eight channels at ten conversions a second. */
const USUAL_CHANNELS = 8;
const USUAL_CONVERSION_MS = 100;

/** Everything that the bench does with one module. Its `IoLine` makes it, and `BenchIo` and the poller call it. */
export class IoModule {
  readonly link: ModuleLink;
  readonly inputs: ModuleInputs;
  readonly outputs: ModuleOutputs;
  readonly unused: UnusedChannels;
  readonly watchdog: WatchdogKeeper;
  #outputsSeenAtMs = -Infinity;

  constructor(context: BenchContext, line: BenchLine, address: number) {
    this.link = new ModuleLink(context, line, address);
    this.outputs = new ModuleOutputs(this.link);
    this.inputs = new ModuleInputs(this.link, () => {
      const take = this.outputs.expectReport();
      return (outputs) => {
        this.#outputsSeenAtMs = context.clock.nowMs();
        take(outputs);
      };
    });
    this.unused = new UnusedChannels(this.link);
    this.watchdog = new WatchdogKeeper(this.link, this.outputs);
  }

  async poll(signal: AbortSignal): Promise<Reading[]> {
    const options = { priority: 'poll', signal } as const;
    const { configs } = this.inputs;
    const readings = configs.length > 0 ? await this.inputs.read(configs, options) : [];
    await this.lookAtOutputs(options);
    return readings;
  }

  /** Reads them, unless that was done a moment ago. A failure shows in the module's status. */
  async lookAtOutputs(options: CallOptions): Promise<void> {
    const nowMs = this.link.context.clock.nowMs();
    if (nowMs - this.#outputsSeenAtMs < OUTPUT_POLL_MS || !this.link.driver?.outputs.length) return;
    this.#outputsSeenAtMs = nowMs;
    await this.outputs.refresh(options);
  }

  /** Every input, named or not, before scaling. For telling which wire is which. */
  async readEveryInput(): Promise<SlotValue[]> {
    return this.link.use(async (driver) => {
      const { values } =
        driver.inputs.length > 0 ? await driver.read(driver.inputs, { priority: 'poll' }) : { values: [] };
      return driver.inputs.map(({ kind, channel }, index) => ({
        kind,
        channel,
        value: null,
        ...values[index],
      }));
    });
  }

  /** Stores the user's choice of inputs, by channel. One that has a name is never switched off this way. */
  async enableInputs(enabled: readonly boolean[]): Promise<void> {
    const named = new Set(this.inputs.configs.map(({ channel }) => channel));
    const mask = this.unused.own?.map((on, channel) => named.has(channel) || (enabled[channel] ?? on));
    if (mask?.includes(true) && mask.join() !== this.unused.own?.join()) await this.unused.setOwn(mask);
  }

  /** `on` are the inputs that would be left on, when the rest are switched off. */
  freshReadMs(inputs: readonly InputConfig[], samples: number, on?: readonly InputConfig[]): number {
    const { driver } = this.link;
    if (!driver) return (samples * (on?.length ?? USUAL_CHANNELS) + 1) * USUAL_CONVERSION_MS;
    const specs = inputs.flatMap((input) => findInput(driver.inputs, input) ?? []);
    return driver.freshReadMs(specs, samples, on && this.unused.maskFor(on)?.filter(Boolean).length);
  }
}
