import type { ModelSpec } from './models';

/** The reply to `$AA2`, field by field. */
export interface Configuration {
  /** The stored address, which differs from the one in use in INIT mode. */
  address: number;
  typeCode: number;
  baudCode: number;
  flags: number;
}

/** What the three commands that are safe on any module tell. */
export interface ModuleIdentity {
  address: number;
  /** As the module reports it. */
  name: string;
  firmware?: string;
  /** Whether it answers with checksums now. */
  checksum: boolean;
  /** Undefined for an unknown or renamed module. */
  model: ModelSpec | undefined;
  /** @internal */
  configuration: Configuration;
}

export function describeModule({
  model,
  name,
  address,
}: Pick<ModuleIdentity, 'model' | 'name' | 'address'>): string {
  return `${model?.label ?? `module "${name}"`} at address ${address}`;
}
