import type { ModuleSettings } from './settings';

/** What the settings dialog shows of one module. */
export interface ModuleSheet {
  /** Why the rest is missing, or is only what was last known. */
  problem?: string;
  /** As the module reports it. */
  name?: string;
  /** Its name does not tell its model, so the user must. */
  isRenamed: boolean;
  firmware?: string;
  model?: string;
  settings?: ModuleSettings;
  rangePerChannel: boolean;
  /** Left out where the module has none. */
  watchdog?: 'idle' | 'armed' | 'tripped';
  /** By the name of an input or output: the unit that the bench's numbers for it assume. */
  units: { inputs: Map<string, string>; outputs: Map<string, string> };
}
