/** Thrown by a command's handler, and sent as `RJ` with this reason. */
export class Refusal extends Error {}

export function refuse(reason: string): never {
  throw new Refusal(reason);
}

export function decimal(word: string | undefined, min = -Infinity, max = Infinity): number {
  const value = /^[+-]?\d+(\.\d+)?$/.test(word ?? '') ? Number(word) : NaN;
  return value >= min && value <= max ? value : refuse('BADDATA');
}

/** Takes `65000000.0`, as an X-ADR does. */
export function whole(word: string | undefined, min = -(2 ** 31), max = 2 ** 31 - 1): number {
  const value = decimal(word, min, max);
  return Number.isInteger(value) ? value : refuse('BADDATA');
}

/** The item that a word names, counting from 1. */
export function numbered<Item>(items: readonly Item[], word: string | undefined): Item {
  return items[whole(word) - 1] ?? refuse('BADDATA');
}

const COMPARISONS = new Map<string | undefined, (a: number, b: number) => boolean>([
  ['==', (a, b) => a === b],
  ['!=', (a, b) => a !== b],
  ['<', (a, b) => a < b],
  ['<=', (a, b) => a <= b],
  ['>', (a, b) => a > b],
  ['>=', (a, b) => a >= b],
]);

export function comparison(operator: string | undefined, limit: number): (value: number) => boolean {
  const compare = COMPARISONS.get(operator) ?? refuse('BADDATA');
  return (value) => compare(value, limit);
}
