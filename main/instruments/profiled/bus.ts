import { BenchlineError } from '../../../shared/errors';
import { findProfile } from '../../../shared/profiles/catalogue';
import type { Preview, PreviewRequest } from '../../../shared/profiles/preview';
import type { Profile } from '../../../shared/profiles/profile';
import type { CallOptions, IoBus, WantedDevice } from '../io';

/** A line whose devices are described by profiles. */
export interface ProfiledBus extends IoBus {
  /** Reads one channel of a profile that is being edited. Never writes. */
  preview(request: PreviewRequest, options?: Pick<CallOptions, 'signal'>): Promise<Preview>;
}

export const isProfiled = (bus: IoBus): bus is ProfiledBus => 'preview' in bus;

export function profileOf<Kind extends Profile['protocol']>(
  { bench, config, address }: Pick<WantedDevice, 'bench' | 'config' | 'address'>,
  kind: Kind,
): Extract<Profile, { protocol: Kind }> {
  const profile = findProfile(bench.profiles, config.profile);
  if (profile?.protocol === kind) return profile as Extract<Profile, { protocol: Kind }>;
  const message = `Benchline does not know what the device at address ${address} is. Choose its model, or describe it.`;
  throw new BenchlineError('unknown-model', message);
}
