import { orderWells, parseWell, wellName } from '../plate/wells';
import type { Labels } from '../scan/protocol';
import type { LabelChange } from './edits';
import { looksGrouped, pointsMayGroup } from './numerals';
import type { WellChoice } from './settings';

export const NO_LABELS: Labels = { columns: [], wells: [] };

export const plainText = (text: string): string => text.normalize('NFKC').trim().toLowerCase();
export const sameText = (a: string, b: string): boolean => plainText(a) === plainText(b);

/** `a01` is A1. A listed position keeps its name. */
export function plainWell(text: string): string {
  const well = parseWell(text);
  return well ? wellName(well) : text;
}

/** Row by row. Names that are no wells follow, as they came. */
export function inPlateOrder(names: Iterable<string>): string[] {
  const all = [...names];
  const isWell = (name: string): boolean => parseWell(name) !== undefined && plainWell(name) === name;
  const wells = all.filter(isWell).flatMap((name) => parseWell(name) ?? []);
  return [...orderWells(wells, 'row').map(wellName), ...all.filter((name) => !isWell(name))];
}

/** A plate map, to look labels up in. */
export class LabelIndex {
  readonly columns: readonly string[];
  readonly #mayGroup = new Map<string, boolean>();
  readonly #byWell: Map<string, readonly string[]>;

  constructor({ columns, wells }: Labels = NO_LABELS) {
    this.columns = columns;
    this.#byWell = new Map(wells.map(({ well, values }) => [plainWell(well), values]));
  }

  get wells(): string[] {
    return [...this.#byWell.keys()];
  }

  /** -1 when there is none. A heading in another case counts, unless one matches exactly. */
  indexOf(column: string): number {
    const exact = this.columns.indexOf(column);
    return exact >= 0 ? exact : this.columns.findIndex((name) => sameText(name, column));
  }

  /** One for each column. */
  valuesOf(well: string): string[] {
    const values = this.#byWell.get(well);
    return this.columns.map((_, at) => values?.[at] ?? '');
  }

  get(well: string, column: string | undefined): string {
    return column === undefined ? '' : (this.#byWell.get(well)?.[this.indexOf(column)] ?? '').trim();
  }

  /** Where 1.500 may mean 1500, it is given as 1,500, which is taken for no number. */
  numeral(well: string, column: string | undefined): string {
    const text = this.get(well, column);
    if (column === undefined || !looksGrouped(text)) return text;
    const mayGroup =
      this.#mayGroup.get(column) ?? pointsMayGroup(this.wells.map((each) => this.get(each, column)));
    this.#mayGroup.set(column, mayGroup);
    return mayGroup ? text.replace('.', ',') : text;
  }

  is(well: string, choice: WellChoice | undefined): boolean {
    return choice !== undefined && sameText(this.get(well, choice.label), choice.is);
  }

  describe(well: string): string {
    return this.valuesOf(well)
      .flatMap((value, at) => (value ? [`${this.columns[at]}: ${value}`] : []))
      .join(', ');
  }
}

/** A column that a change needs is added. A well that is left with no label is dropped. */
export function withChanges(labels: Labels | undefined, changes: readonly LabelChange[]): Labels {
  const before = new LabelIndex(labels);
  const columns = [...before.columns];
  const byWell = new Map(before.wells.map((well) => [well, before.valuesOf(well)]));
  for (const { well, column, value } of changes) {
    const known = columns.indexOf(column);
    if (known < 0 && value === '') continue;
    const values = byWell.get(well) ?? [];
    values[known < 0 ? columns.push(column) - 1 : known] = value;
    byWell.set(well, values);
  }
  const wells = inPlateOrder(byWell.keys())
    .map((well) => ({ well, values: columns.map((_, at) => byWell.get(well)?.[at] ?? '') }))
    .filter(({ values }) => values.some(Boolean));
  return { columns, wells };
}

export function changesBetween(from: Labels | undefined, to: Labels | undefined): LabelChange[] {
  const [before, after] = [new LabelIndex(from), new LabelIndex(to)];
  const wells = inPlateOrder(new Set([...before.wells, ...after.wells]));
  const exactly = (index: LabelIndex, well: string, column: string): string =>
    index.columns.includes(column) ? index.get(well, column) : '';
  return [...new Set([...before.columns, ...after.columns])].flatMap((column) =>
    wells.flatMap((well) => {
      const value = exactly(after, well, column);
      return value === exactly(before, well, column) ? [] : [{ well, column, value }];
    }),
  );
}

/** Each label of `over` replaces the one under the same heading, whatever its case. An empty cell replaces nothing. */
export function overlaid(under: Labels | undefined, over: Labels): Labels {
  const { columns: known, wells } = under ?? NO_LABELS;
  const columns = over.columns.map((column) =>
    known.includes(column)
      ? column
      : (known.find((name) => sameText(name, column) && !over.columns.includes(name)) ?? column),
  );
  const all = [...new Set([...known, ...columns])];
  return withChanges({ columns: all, wells }, changesBetween(undefined, { ...over, columns }));
}
