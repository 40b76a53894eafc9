import type { BenchConfig } from '../../shared/bench/config';
import type { DevicePlace } from '../../shared/bench/edits';
import { findRange, type ModelSpec } from '../../shared/dcon/models';
import type { RangeSpec } from '../../shared/dcon/ranges';

/** One module of the bench, as far as it has answered. */
export interface ModuleView {
  config: BenchConfig;
  place: DevicePlace;
  model: ModelSpec | undefined;
  rangeCodes: number[] | undefined;
}

export function rangeOf({ model, rangeCodes }: ModuleView, channel: number): RangeSpec | undefined {
  const code = rangeCodes?.[channel];
  return model && model.kind !== 'digital' && code !== undefined ? findRange(model, code) : undefined;
}
