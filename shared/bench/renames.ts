import type { BenchConfig } from './config';

/** From each old name to its new one. They hold all at once, so two names may swap. */
export interface Renames {
  /** Inputs and computed channels. */
  channels: ReadonlyMap<string, string>;
  outputs: ReadonlyMap<string, string>;
  axes: ReadonlyMap<string, string>;
}

type Pair = [was: string, is: string];

/** A thing is the same while it is in the same place. One that kept both its name and its place is left out first. */
function renamedInPlace<Item extends { name: string }>(
  before: readonly Item[],
  after: readonly Item[],
  placeOf: (item: Item) => unknown[],
): Pair[] {
  const keyOf = (item: Item): string => JSON.stringify([item.name, placeOf(item)]);
  const without = (items: readonly Item[], others: readonly Item[]): Item[] => {
    const keys = new Set(others.map(keyOf));
    return items.filter((item) => !keys.has(keyOf(item)));
  };
  const came = without(after, before);
  return without(before, after).flatMap((was): Pair[] => {
    const index = came.findIndex((is) => JSON.stringify(placeOf(is)) === JSON.stringify(placeOf(was)));
    return index < 0 ? [] : came.splice(index, 1).map((is) => [was.name, is.name]);
  });
}

export function renamesBetween(before: BenchConfig, after: BenchConfig): Renames {
  const inputs = renamedInPlace(before.inputs, after.inputs, ({ line, address, channel, kind }) => [
    line,
    address,
    channel,
    kind === 'counter',
  ]);
  const outputs = renamedInPlace(before.outputs, after.outputs, (o) => [o.line, o.address, o.channel]);
  const axes = renamedInPlace(before.axes, after.axes, (a) => [a.line, a.address, a.axis ?? 1]);
  // A computed channel's place is in its list, which says nothing once the list has another length.
  const was = before.computed ?? [];
  const is = after.computed ?? [];
  const stays = (name: string): boolean => is.some((channel) => channel.name === name);
  const computed = was.flatMap(({ name }, index): Pair[] => {
    const now = is[index]?.name;
    const isRenamed = was.length === is.length && now !== undefined && !stays(name);
    return isRenamed ? [[name, now]] : [];
  });
  return { channels: new Map([...inputs, ...computed]), outputs: new Map(outputs), axes: new Map(axes) };
}

export function hasRenames({ channels, outputs, axes }: Renames): boolean {
  return channels.size + outputs.size + axes.size > 0;
}

export function renamedKeys<Value>(
  map: ReadonlyMap<string, Value>,
  names: ReadonlyMap<string, string>,
): Map<string, Value> {
  const kept = [...map].filter(([name]) => !names.has(name));
  const moved = [...map].flatMap(([name, value]) =>
    names.has(name) ? [[names.get(name) ?? name, value] as const] : [],
  );
  return new Map([...kept, ...moved]);
}
