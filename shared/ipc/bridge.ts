import type { Outcome } from './map';

/** Names by area. */
export type Names = Record<string, string[]>;
export type Table<Entry> = Record<string, Record<string, Entry>>;

/** `window.benchline`, before the map's types are laid over it. */
export interface Bridge {
  calls: Table<(argument: unknown) => Promise<Outcome>>;
  events: Table<(listener: (payload: unknown) => void) => () => void>;
}

export function channelOf(area: string, name: string): string {
  return `${area}.${name}`;
}

export function mapValues<In, Out>(
  record: Record<string, In>,
  convert: (value: In, key: string) => Out,
): Record<string, Out> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, convert(value, key)]));
}
