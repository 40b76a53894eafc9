import { discover as discoverOn, type DiscoverOptions } from '../../main/bench/discovery/discover';
import type { FoundDevice } from '../../shared/bench/discovery';

/** Works out the protocol and baud rate of a port, and lists its devices. It only reads. */
export function discover(endpoint: string, options?: DiscoverOptions): Promise<FoundDevice[]> {
  return discoverOn(endpoint, options);
}
