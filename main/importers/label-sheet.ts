import type { ImportedPlateMap } from '../../shared/imported';
import { ambiguityOf, parseNumber } from '../../shared/numbers';
import { isOnGrid, orderWells, wellName, type Grid, type Well } from '../../shared/plate/wells';
import type { Choices } from './choices';
import { badFile, badLine, quote } from './refuse';
import { toName, uniqueLabels } from './to-name';

const MOST_COLUMNS = 200;
const LONGEST_LABEL = 10_000;
export const LARGEST_PLATE: Grid = { rows: 200, columns: 200 };
/** Such as 1.250,5 or 1 250,5. */
const GROUPED = /^[+-]?\d{1,3}([.\s]\d{3})+,\d+$/;

interface Column {
  name: string;
  /** By well name. */
  values: Map<string, string>;
}

/**
 * Collects a plate map's labels and the notes about it, and checks each well against the plate.
 * The readers of lists, grids and pasted blocks fill it, and `finish` gives the result.
 */
export class LabelSheet {
  readonly notes: string[] = [];
  readonly #columns: Column[] = [];
  readonly #wells = new Map<string, Well>();
  readonly #unique = uniqueLabels();

  constructor(
    readonly source: string,
    readonly choices: Choices,
    readonly plate?: Grid,
  ) {}

  /** Returns the function that sets one well's label in the new column. */
  addColumn(heading: string, line: number): (well: Well, value: string, line: number) => void {
    if (this.#columns.length === MOST_COLUMNS)
      throw badLine(
        this.source,
        line,
        `a plate map has at most ${MOST_COLUMNS} kinds of label. Remove some.`,
      );
    const column: Column = { name: this.#unique(toName(heading) || 'Label'), values: new Map() };
    this.#columns.push(column);
    return (well, value, at) => {
      if (value.length > LONGEST_LABEL)
        throw badLine(this.source, at, `a label is longer than ${LONGEST_LABEL} characters. Shorten it.`);
      if (value !== '') column.values.set(this.addWell(well, at), value);
    };
  }

  addWell(well: Well, line: number): string {
    const grid = this.plate ?? LARGEST_PLATE;
    const name = wellName(well);
    if (!isOnGrid(grid, well)) {
      const last = wellName({ row: grid.rows - 1, column: grid.columns - 1 });
      const remedy = this.plate ? 'Choose the right plate first, or correct the file' : 'Correct the file';
      throw badLine(this.source, line, `${name} is not on the plate, whose last well is ${last}. ${remedy}.`);
    }
    this.#wells.set(name, well);
    return name;
  }

  finish(): ImportedPlateMap {
    if (this.#wells.size === 0) throw badFile(this.source, 'is a plate map with no wells filled in.');
    for (const column of this.#columns) this.#mendDecimalCommas(column);
    const wells = orderWells([...this.#wells.values()], 'row')
      .map(wellName)
      .map((well) => ({ well, values: this.#columns.map(({ values }) => values.get(well) ?? '') }));
    return {
      kind: 'plate-map',
      labels: { columns: this.#columns.map(({ name }) => name), wells },
      notes: this.notes,
    };
  }

  /** A column of numbers reads the same whichever decimal mark the spreadsheet wrote. All else stays as typed. */
  #mendDecimalCommas({ name, values }: Column): void {
    const texts = [...values.values()];
    const numbers = texts.filter((text) => parseNumber(text) !== undefined);
    const commas = numbers.filter((text) => text.includes(','));
    if (commas.length === 0 || numbers.length * 2 <= texts.length) return;
    if (numbers.some((text) => text.includes('.')) || commas.every((text) => ambiguityOf(text))) {
      this.notes.push(
        `The commas under ${quote(name)} could mark decimals or thousands, so they are kept as typed.`,
      );
      return;
    }
    for (const [well, text] of values) {
      const plain = GROUPED.test(text) ? text.replace(/[.\s]/g, '') : text;
      if (parseNumber(plain) !== undefined) values.set(well, plain.replace(',', '.'));
    }
    this.notes.push(`The commas under ${quote(name)} are taken as decimal marks.`);
  }
}
