/** Long work that pauses after each slice, so that whoever runs it can let other things happen. */
export type Sliced<Result> = Generator<void, Result, void>;

/** About a millisecond of planning. */
export const SLICE_SIZE = 1000;

/** `sliceSize` is for items that take much longer than one point of a plan. */
export function* eachSliced<Item>(
  items: Iterable<Item>,
  visit: (item: Item, index: number) => void,
  sliceSize = SLICE_SIZE,
): Sliced<void> {
  let index = 0;
  for (const item of items) {
    visit(item, index);
    if (++index % sliceSize === 0) yield;
  }
}

export function* mapSliced<Item, Mapped>(
  items: Iterable<Item>,
  convert: (item: Item) => Mapped,
): Sliced<Mapped[]> {
  const mapped: Mapped[] = [];
  yield* eachSliced(items, (item) => mapped.push(convert(item)));
  return mapped;
}

export function withoutPauses<Result>(work: Sliced<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
