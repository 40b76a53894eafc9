import { BenchlineError } from '../errors';
import { LONGEST_NAME } from './fields';

/** The item with this name, or an error that lists the names there are. */
export function findNamed<Item extends { name: string }>(
  items: readonly Item[],
  name: string,
  what: string,
): Item {
  const item = items.find((candidate) => candidate.name === name);
  if (item) return item;
  const known = items.map((candidate) => `"${candidate.name}"`).join(', ') || 'none';
  throw new BenchlineError('unknown-name', `The bench has no ${what} named "${name}". It has ${known}.`, {
    name,
  });
}

/** Returns a function that numbers a name that is taken, or that it has given before: "Drug 2", or `bracketed`, "Drug (2)". */
export function uniqueNames(taken: readonly string[], { bracketed = false } = {}): (name: string) => string {
  const counts = new Map(taken.map((name) => [name, 1]));
  return (name) => {
    let unique = name;
    while (counts.has(unique)) {
      const count = (counts.get(name) ?? 1) + 1;
      counts.set(name, count);
      const suffix = bracketed ? ` (${count})` : ` ${count}`;
      unique = name.slice(0, LONGEST_NAME - suffix.length) + suffix;
    }
    counts.set(unique, 1);
    return unique;
  };
}
