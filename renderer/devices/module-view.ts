import type { BenchConfig } from '../../shared/bench/config';
import type { DevicePlace } from '../../shared/bench/edits';
import type { ChannelSpec } from '../../shared/bench/io-state';

/** One module of the bench, as far as it has answered. */
export interface ModuleView {
  config: BenchConfig;
  place: DevicePlace;
  channels: readonly ChannelSpec[];
}
