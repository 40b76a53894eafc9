import { DatabaseSync } from '@photostructure/sqlite';
import { join } from 'node:path';
import { listProducts } from '../../../shared/zaber/products';

const inUnit = (unit: string) => listProducts().filter(({ id, size }) => id > 50_000 && size?.unit === unit);

/** Enough of the built-in table for a database to be checked against. */
export const LISTED = [...inUnit('mm').slice(0, 12), ...inUnit('deg').slice(0, 3)];

/** A stand-in with the tables that the vendor's library queries. Each product has a second length, which is no position. */
export function writeDeviceDatabase(dir: string, products) {
  const path = join(dir, 'devices-public-v2.sqlite');
  const file = new DatabaseSync(path);
  file.exec(`BEGIN;
    CREATE TABLE SwWeb_Products (Id, Name, DevPeriId);
    CREATE TABLE SwWeb_ProductAttributes (ProductId, ContextualDimensionFunctionScaleGroupId);
    CREATE TABLE SwWeb_ContextualDimensionFunctionScaleGroups (Id, MemberId);
    CREATE TABLE SwWeb_ContextualDimensionFunctionScales (Id, ContextualDimensionId, UnitFunctionId, Scale);
    CREATE TABLE SwWeb_ContextualDimensions (Id, DimensionId);
    CREATE TABLE SwWeb_Dimensions (Id, Name);
    CREATE TABLE SwWeb_UnitFunctions (Id, Name);
    INSERT INTO SwWeb_Dimensions VALUES (1, 'Length'), (2, 'Angle');
    INSERT INTO SwWeb_ContextualDimensions VALUES (1, 1), (2, 1), (3, 2);
    INSERT INTO SwWeb_UnitFunctions VALUES (1, 'linear'), (2, 'linear-resolution');`);
  products.forEach(({ id, model, size: { unit, perFullStep, perCount } }, row) => {
    const scale = (unit === 'mm' ? 1000 : 1) / (perFullStep ?? perCount);
    file.exec(`
      INSERT INTO SwWeb_Products VALUES (${row}, '${model}', ${id});
      INSERT INTO SwWeb_ProductAttributes VALUES (${row}, ${row});
      INSERT INTO SwWeb_ContextualDimensionFunctionScaleGroups VALUES (${row}, ${2 * row}), (${row}, ${2 * row + 1});
      INSERT INTO SwWeb_ContextualDimensionFunctionScales VALUES
        (${2 * row}, 1, 1, 12345), (${2 * row + 1}, ${unit === 'mm' ? 2 : 3}, ${perCount ? 1 : 2}, ${scale});`);
  });
  file.exec('COMMIT');
  file.close();
  return path;
}
