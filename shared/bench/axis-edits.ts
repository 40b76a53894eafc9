import { BenchlineError } from '../errors';
import { tableSizeOf } from '../motion/found';
import type { Product } from '../motion/product';
import { Scale, FIRMWARE_6_RATES, type StepSize } from '../motion/units';
import type { AxisConfig, NamedPosition } from './axis-config';
import type { AxisDescription, Span } from './axis-state';
import type { BenchConfig } from './config';

export function withAxis(config: BenchConfig, name: string, change: Partial<AxisConfig>): BenchConfig {
  return { ...config, axes: config.axes.map((axis) => (axis.name === name ? { ...axis, ...change } : axis)) };
}

/** Microsteps change their length with the resolution, so nothing is kept in them. */
export function assertHasUnit({ name, unit }: AxisDescription): void {
  if (unit !== 'native') return;
  throw new BenchlineError('unknown-model', `The step size of "${name}" is not known. Set it first.`, {
    name,
  });
}

export function withSoftLimits(
  config: BenchConfig,
  axis: AxisDescription,
  limits: Span | undefined,
): BenchConfig {
  const { name, unit, travel } = axis;
  if (limits) assertHasUnit(axis);
  if (limits && (limits[0] >= travel[1] || limits[1] <= travel[0])) {
    const message = `These soft limits leave "${name}" none of its travel. Choose limits within the travel.`;
    throw new BenchlineError('out-of-range', message, { name });
  }
  return withAxis(config, name, {
    limitsMm: unit === 'mm' ? limits : undefined,
    limitsDeg: unit === 'deg' ? limits : undefined,
  });
}

/** Keeps an axis's soft limits and named positions at the same physical places when its scale is corrected. */
function rescaled(config: BenchConfig, axis: AxisDescription, size: Product['size']): BenchConfig {
  const { unit, microstep } = new Scale(size, axis.resolution, FIRMWARE_6_RATES);
  if (axis.unit === 'native' || (unit === axis.unit && microstep === axis.microstep)) return config;
  const convert = (position: number): number =>
    Number(((position / axis.microstep) * microstep).toPrecision(12));
  const limits: Span | undefined = axis.softLimits && [
    convert(axis.softLimits[0]),
    convert(axis.softLimits[1]),
  ];
  const positions = config.positions.map(({ name, axes }) => ({
    name,
    axes: axes.map((entry) =>
      entry.axis === axis.name ? { ...entry, position: convert(entry.position) } : entry,
    ),
  }));
  const height = config.axes.find(({ name }) => name === axis.name)?.travelHeight;
  const limitsMm = unit === 'mm' ? limits : undefined;
  return withAxis({ ...config, positions }, axis.name, {
    limitsMm,
    ...(height && { travelHeight: { ...height, positionMm: convert(height.positionMm) } }),
    limitsDeg: unit === 'deg' ? limits : undefined,
  });
}

const tableSize = (
  { productId, stockSize, modified }: AxisDescription,
  products?: readonly Product[],
): Product['size'] => tableSizeOf({ productId, size: stockSize, modified }, products);

export function withStepSize(
  config: BenchConfig,
  axis: AxisDescription,
  stepSize: StepSize | undefined,
): BenchConfig {
  const size = stepSize ?? tableSize(axis, config.products);
  const stepSizeFor = stepSize && axis.productId;
  if (size)
    return withAxis(rescaled(config, axis, size), axis.name, { stepSize, stepSizeFor, model: undefined });
  const message = axis.modified
    ? `"${axis.name}" was built to order, so the product table may be wrong for it. Keep a step size of your own.`
    : `The product table has no step size for "${axis.name}" (product id ${axis.productId}). Add it from a file first.`;
  throw new BenchlineError('unknown-model', message, { name: axis.name });
}

/** Adds rows to the bench's product table. A step size that the user gave for an axis still wins. */
export function withProducts(
  config: BenchConfig,
  axes: readonly AxisDescription[],
  rows: readonly Product[],
): BenchConfig {
  const usable = rows.filter((row) => row.size);
  const products = [...new Map([...(config.products ?? []), ...usable].map((row) => [row.id, row])).values()];
  return axes
    .filter(({ name }) => !config.axes.some((axis) => axis.name === name && axis.stepSize))
    .reduce<BenchConfig>((next, axis) => rescaled(next, axis, tableSize(axis, products)), {
      ...config,
      products,
    });
}

/** Replaces a position of the same name. */
export function withPosition(config: BenchConfig, position: NamedPosition): BenchConfig {
  const byName = new Map([...config.positions, position].map((entry) => [entry.name, entry]));
  return { ...config, positions: [...byName.values()] };
}
