import { parseNumber } from '../../../shared/numbers';
import type { Product } from '../../../shared/motion/product';
import type { StepSize } from '../../../shared/motion/units';
import { readUserText } from '../../files/user-text';
import { badFile, badLine, quote } from '../../importers/refuse';
import { DELIMITERS, TableText, type Row } from '../../importers/table';
import { toName } from '../../importers/to-name';

const LARGEST_TABLE_BYTES = 4 * 2 ** 20;
const COLUMNS = ['id', 'model', 'full step', 'unit'] as const;

const UNITS: readonly (readonly [spelling: RegExp, unit: StepSize['unit'], factor: number])[] = [
  [/^mm$/i, 'mm', 1],
  [/^([uµμ]m|microns?)$/i, 'mm', 0.001],
  [/^(°|deg(rees?)?)$/i, 'deg', 1],
];

/** Where each of `COLUMNS` is in this row, or undefined unless it is the header. */
function columnsOf({ cells }: Row): number[] | undefined {
  const names = cells.map((cell) => cell.toLowerCase().replace(/[\s_-]+/g, ' '));
  const places = COLUMNS.map((column) => names.indexOf(column));
  return places.includes(-1) ? undefined : places;
}

function productOf({ line, cells }: Row, columns: readonly number[], source: string): Product {
  const [idText = '', model = '', stepText = '', unitText = ''] = columns.map((place) => cells[place]);
  const refuse = (text: string, what: string): Error =>
    badLine(source, line, `${quote(text)} is not ${what}.`);
  // A spreadsheet may have given the whole numbers decimals.
  const id = Number(/^(\d{1,9})([.,]0{1,2})?$/.exec(idText)?.[1]);
  const step = parseNumber(stepText) ?? NaN;
  const [, unit, factor = 1] = UNITS.find(([spelling]) => spelling.test(unitText)) ?? [];
  if (!(id > 0)) throw refuse(idText, 'a product id. Give the whole number that the device reports');
  if (!(step > 0)) throw refuse(stepText, 'a step size. Give the travel of one full step, above 0');
  if (!unit) throw refuse(unitText, 'a unit. Give mm, um or deg');
  return { id, model: toName(model) || `Zaber product ${id}`, size: { unit, perFullStep: step * factor } };
}

/** Reads a tab-separated table of stages with the columns id, model, full step and unit, in any order. */
export async function readProductFile(path: string): Promise<Product[]> {
  const table = new TableText(await readUserText(path, LARGEST_TABLE_BYTES), path);
  const delimiter = DELIMITERS.find((candidate) => table.head(candidate).some(columnsOf));
  const rows = delimiter ? table.rows(delimiter) : [];
  const header = rows.find(columnsOf);
  const columns = header && columnsOf(header);
  if (!header || !columns) {
    throw badFile(path, `is not a product table. It needs a header with the columns ${COLUMNS.join(', ')}.`);
  }
  const products = new Map<number, Product>();
  for (const row of rows.slice(rows.indexOf(header) + 1)) {
    if (row.cells[0]?.startsWith('#')) continue;
    if (row.cells.length > header.cells.length) {
      throw badLine(path, row.line, 'it has more cells than the header. Check it for a stray separator.');
    }
    const product = productOf(row, columns, path);
    const earlier = products.get(product.id);
    if (earlier && JSON.stringify(earlier.size) !== JSON.stringify(product.size)) {
      throw badLine(
        path,
        row.line,
        `product ${product.id} has another step size further up. Keep one of them.`,
      );
    }
    products.set(product.id, product);
  }
  if (products.size === 0) throw badFile(path, 'lists no products. Add a row for each stage.');
  return [...products.values()];
}
