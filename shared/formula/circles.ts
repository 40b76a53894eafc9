import { namesIn } from './names';

export interface NamedFormula {
  name: string;
  formula: string;
}

/** `order` has each formula after those that it uses, and leaves out any that is in a circle or uses one that is. */
function sortByUse<Item extends NamedFormula>(items: readonly Item[]): { order: Item[]; stuck: Item[] } {
  const waitsFor = new Map<Item, number>();
  const users = new Map(items.map(({ name }): [string, Item[]] => [name, []]));
  for (const item of items) {
    const used = namesIn(item.formula).filter((name) => users.has(name));
    waitsFor.set(item, used.length);
    for (const name of used) users.get(name)?.push(item);
  }
  const order = items.filter((item) => waitsFor.get(item) === 0);
  for (const { name } of order) {
    for (const user of users.get(name) ?? []) {
      const left = (waitsFor.get(user) ?? 0) - 1;
      waitsFor.set(user, left);
      if (left === 0) order.push(user);
    }
  }
  return { order, stuck: items.filter((item) => (waitsFor.get(item) ?? 0) > 0) };
}

/** Each formula after those that it uses. One that depends on a circle is left out. */
export function evaluationOrder<Item extends NamedFormula>(items: readonly Item[]): Item[] {
  return sortByUse(items).order;
}

/** Names that lead back to themselves, such as a, b, a. */
export function findCircle(items: readonly NamedFormula[]): string[] | undefined {
  const stuck = new Map(sortByUse(items).stuck.map(({ name, formula }) => [name, formula]));
  const path = new Set<string>();
  let [name]: Iterable<string | undefined> = stuck.keys();
  while (name !== undefined && !path.has(name)) {
    path.add(name);
    name = namesIn(stuck.get(name) ?? '').find((used) => stuck.has(used));
  }
  return name === undefined ? undefined : [...[...path].slice([...path].indexOf(name)), name];
}

export function circleMessage(circle: readonly string[]): string {
  const [first, ...rest] = circle.map((name) => `"${name}"`);
  return rest.length === 1
    ? `${first} uses itself. Take it out of its own formula.`
    : `The formulas go round in a circle: ${first} uses ${rest.join(', which uses ')}. Take one of them out.`;
}
