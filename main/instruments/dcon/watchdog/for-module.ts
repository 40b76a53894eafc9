import { AnalogOutputModule } from '../analog-output';
import { DigitalModule } from '../digital';
import type { DconLine } from '../line';
import { Link } from '../link';
import type { AnyModule } from '../open-module';
import { IcpWatchdog } from './icp';
import { AdamWatchdog, NudamWatchdog } from './pattern';
import type { DconWatchdog } from './watchdog';

/** Undefined for a module without one. ADAM analog outputs take no safe value, and NuDAM's scale for one is unclear. */
export function watchdogOf(line: DconLine, module: AnyModule): DconWatchdog | undefined {
  const link = new Link(line, module.identity);
  const { family, outputs } = module.model;
  if (module instanceof AnalogOutputModule)
    return family === 'icp' ? new IcpWatchdog(link, module) : undefined;
  if (!(module instanceof DigitalModule) || outputs === 0 || module.model.noWatchdog) return undefined;
  if (family === 'icp') return new IcpWatchdog(link, module);
  return family === 'adam' ? new AdamWatchdog(link) : new NudamWatchdog(link);
}
