import { BenchlineError, hasCode } from '../../../shared/errors';
import {
  PROPERTIES,
  PROPERTY_NAMES,
  STORED_SLOTS,
  type PropertyKind,
  type PropertyName,
  type PropertyReading,
  type PropertyValue,
} from '../../../shared/motion/properties';
import { unitLabel, type Quantity, type Scale } from '../../../shared/motion/units';
import type { Axis } from '../motion/axis';

/** The properties that each driver maps to its own commands. */
export type DriverProperty = Exclude<PropertyName, 'id' | 'firmware' | 'storedPositions'>;

/** Quantities are native here, and switches 0 or 1. Either call may reject with `unsupported`. */
export interface PropertyAccess {
  read(signal?: AbortSignal): Promise<number>;
  write?: (value: number, signal?: AbortSignal) => Promise<void>;
  /** For a `number` property: the unit that `read` and `write` use. */
  unit?: string;
}

export interface PropertyHost extends Pick<Axis, 'label' | 'productId' | 'storedPosition'> {
  readonly firmware: string;
  readonly scale: Scale;
  access(name: DriverProperty): PropertyAccess | undefined;
}

function isQuantity(kind: PropertyKind): kind is Quantity {
  return kind === 'position' || kind === 'speed' || kind === 'acceleration';
}

function isDriverProperty(name: PropertyName): name is DriverProperty {
  return name !== 'id' && name !== 'firmware' && name !== 'storedPositions';
}

function accessTo(host: PropertyHost, name: DriverProperty): PropertyAccess {
  if (!PROPERTY_NAMES.includes(name)) {
    const message = `There is no property "${name}". Choose from: ${PROPERTY_NAMES.join(', ')}.`;
    throw new BenchlineError('unknown-name', message, { name });
  }
  const access = host.access(name);
  if (access) return access;
  const message = `${host.label} has no setting "${PROPERTIES[name].label}" in this protocol and firmware.`;
  throw new BenchlineError('unsupported', message, { device: host.label, name });
}

export async function getProperty(
  host: PropertyHost,
  name: PropertyName,
  signal?: AbortSignal,
): Promise<PropertyValue> {
  if (name === 'id') return host.productId;
  if (name === 'firmware') return host.firmware;
  if (name === 'storedPositions') {
    const positions: number[] = [];
    for (let slot = 1; slot <= STORED_SLOTS; slot++)
      positions.push(await host.storedPosition(slot, { signal }));
    return positions;
  }
  const value = await accessTo(host, name).read(signal);
  const { kind } = PROPERTIES[name];
  if (isQuantity(kind)) return host.scale.fromNative(value, kind);
  return kind === 'switch' ? value !== 0 : value;
}

export async function setProperty(
  host: PropertyHost,
  name: PropertyName,
  value: PropertyValue,
  signal?: AbortSignal,
): Promise<void> {
  const write = isDriverProperty(name) ? accessTo(host, name).write : undefined;
  const { kind, label } = PROPERTIES[name];
  const refuse = (code: 'unsupported' | 'invalid-input', why: string): BenchlineError =>
    new BenchlineError(code, `"${label}" of ${host.label} ${why}.`, { device: host.label, name });
  if (!write) throw refuse('unsupported', 'can be read but not set');
  if (kind === 'switch') {
    if (typeof value !== 'boolean') throw refuse('invalid-input', 'must be on or off');
    return write(Number(value), signal);
  }
  if (typeof value !== 'number' || !Number.isFinite(value)) throw refuse('invalid-input', 'must be a number');
  if (kind === 'whole' && !Number.isInteger(value)) throw refuse('invalid-input', 'must be a whole number');
  if (kind !== 'position' && value < 0) throw refuse('invalid-input', 'must not be negative');
  if (kind === 'speed' && value === 0) throw refuse('invalid-input', 'must be above 0');
  return write(isQuantity(kind) ? host.scale.toNative(value, kind) : value, signal);
}

async function readProperty(
  host: PropertyHost,
  name: PropertyName,
  signal?: AbortSignal,
): Promise<PropertyReading> {
  try {
    const value = await getProperty(host, name, signal);
    const access = isDriverProperty(name) ? host.access(name) : undefined;
    const kind = name === 'storedPositions' ? 'position' : PROPERTIES[name].kind;
    const unit = isQuantity(kind) ? unitLabel(host.scale.unit, kind) : (access?.unit ?? '');
    return { name, available: true, value, unit, writable: access?.write !== undefined };
  } catch (error) {
    if (!hasCode(error, 'unsupported', 'command-rejected')) throw error;
    return { name, available: false, reason: error.message };
  }
}

export async function readProperties(host: PropertyHost, signal?: AbortSignal): Promise<PropertyReading[]> {
  const readings: PropertyReading[] = [];
  for (const name of PROPERTY_NAMES) readings.push(await readProperty(host, name, signal));
  return readings;
}
