import type { BenchConfig } from '../../../shared/bench/config';
import type { DevicePlace } from '../../../shared/bench/edits';
import type { ModelSpec } from '../../../shared/dcon/models';
import type { ModuleSheet } from '../../../shared/dcon/sheet';

/** What each part of the dialog is given. */
export interface ModuleProps {
  config: BenchConfig;
  place: DevicePlace;
  model: ModelSpec;
  sheet: ModuleSheet;
  /** Reads the module again. */
  reload(): Promise<void>;
  onClose(): void;
}
