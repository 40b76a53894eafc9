import { findInput } from '../../../shared/bench/channel-slots';
import type { InputConfig } from '../../../shared/bench/io-config';
import type { Reading } from '../../../shared/bench/io-state';
import type { BenchContext, BenchLine } from '../contracts';
import { BenchModule } from './bench-module';
import { ModuleInputs } from './module-inputs';
import { ModuleOutputs } from './module-outputs';
import { UnusedChannels } from './unused-channels';
import { WatchdogKeeper } from './watchdog-keeper';

/** Outputs change by themselves only through a power cycle or a watchdog, so they are looked at less often. */
const OUTPUT_POLL_MS = 500;
/** What is assumed of a module that has not answered yet: eight channels at ten conversions a second. */
const USUAL_CHANNELS = 8;
const USUAL_CONVERSION_MS = 100;

/** Everything that the bench does with one module. */
export class IoModule {
  readonly link: BenchModule;
  readonly inputs: ModuleInputs;
  readonly outputs: ModuleOutputs;
  readonly unused: UnusedChannels;
  readonly watchdog: WatchdogKeeper;
  #outputsSeenAtMs = -Infinity;

  constructor(context: BenchContext, line: BenchLine, address: number) {
    this.link = new BenchModule(context, line, address);
    this.outputs = new ModuleOutputs(this.link);
    const inputs = context.config.inputs.filter((input) => this.link.holds(input));
    this.inputs = new ModuleInputs(this.link, inputs, (outputs) => {
      this.#outputsSeenAtMs = context.clock.nowMs();
      this.outputs.saw(outputs);
    });
    this.unused = new UnusedChannels(this.link);
    this.watchdog = new WatchdogKeeper(this.link, this.outputs);
  }

  async poll(signal: AbortSignal): Promise<Reading[]> {
    const options = { priority: 'poll', signal } as const;
    const { configs } = this.inputs;
    const readings = configs.length > 0 ? await this.inputs.read(configs, options) : [];
    const nowMs = this.link.context.clock.nowMs();
    if (nowMs - this.#outputsSeenAtMs >= OUTPUT_POLL_MS && this.link.driver?.outputs.length) {
      this.#outputsSeenAtMs = nowMs;
      await this.outputs.refresh(options);
    }
    return readings;
  }

  freshReadMs(inputs: readonly InputConfig[], samples: number, unusedDisabled: boolean): number {
    const { driver } = this.link;
    if (driver) {
      const mask = unusedDisabled ? this.unused.maskFor(inputs) : undefined;
      return driver.freshReadMs(
        inputs.flatMap((input) => findInput(driver.inputs, input) ?? []),
        samples,
        mask?.filter(Boolean).length,
      );
    }
    return (samples * (unusedDisabled ? inputs.length : USUAL_CHANNELS) + 1) * USUAL_CONVERSION_MS;
  }
}
