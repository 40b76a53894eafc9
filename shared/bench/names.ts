import { BenchlineError } from '../errors';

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
