import { MODBUS_PROFILES } from './built-in-modbus';
import { TEXT_PROFILES } from './built-in-text';
import type { Profile } from './profile';

/** Benches name these, and count their channels: never rename one, and add channels only at the end. */
export const BUILT_IN_PROFILES: readonly Profile[] = [...MODBUS_PROFILES, ...TEXT_PROFILES];

/** A bench's own profile comes before a built-in one, so that a later release cannot change what its name means. */
export function findProfile(
  own: readonly Profile[] | undefined,
  name: string | undefined,
): Profile | undefined {
  return [...(own ?? []), ...BUILT_IN_PROFILES].find((profile) => profile.name === name);
}
