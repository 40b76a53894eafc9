import { describe, expect, it } from 'vitest';
import { readProductFile } from '../../../main/instruments/motion/product-file';
import { findProduct, listProducts } from '../../../shared/zaber/products';
import { FIRMWARE_5_RATES, FIRMWARE_6_RATES, Scale } from '../../../shared/motion/units';
import { tempFile } from '../../support/temp';

const scaleOf = (id: number, rates = FIRMWARE_6_RATES, resolution = 64) =>
  new Scale(findProduct(id)?.size, resolution, rates);

describe('the product table', () => {
  it('has each id once', () => {
    expect(new Set(listProducts().map(({ id }) => id)).size).toBe(listProducts().length);
  });

  it.each([
    [28, 'T-LA28A', 0.09921875e-3],
    [128, 'T-LS28', 0.09921875e-3],
    [428, 'T-LS28', 0.1984375e-3],
    [6215, 'T-LSM050A-SV1', 0.047625e-3],
    [8123, 'T-LST1250C', 1.240234375e-3],
    [21322, 'A-LST0500B-E01C', 0.49609375e-3],
    [560, 'T-RS60A', 0.000234375],
    [50419, 'X-DMQ12P-DE52', 0.2e-3],
    [44122, 'ASR120B-E03T3 upper', 0.15625e-3],
  ])('knows %i as %s', (id, model, microstep) => {
    expect([findProduct(id).model, scaleOf(id).microstep]).toEqual([model, expect.closeTo(microstep, 14)]);
  });

  it.each([302, 8153, 30222, 424242])('guesses no scale for %i', (id) => {
    expect(scaleOf(id)).toMatchObject({ unit: 'native', microstep: 1 });
  });
});

describe('units', () => {
  it('match worked examples for a stepper and a linear motor', () => {
    const [stepper, linearMotor] = [scaleOf(50033), scaleOf(50998, FIRMWARE_6_RATES, 1)];
    expect([
      stepper.toNative(10),
      stepper.toNative(5, 'speed'),
      stepper.toNative(100, 'acceleration'),
    ]).toEqual([209974, 172010, 344]);
    expect([linearMotor.toNative(750, 'speed'), linearMotor.toNative(23000, 'acceleration')]).toEqual([
      1228800000, 3768320,
    ]);
  });

  it('match the revolutions per minute in the manuals', () => {
    const rpm = (stepsPerTurn, rates, native) =>
      new Scale({ unit: 'deg', perFullStep: 360 / stepsPerTurn }, 64, rates).fromNative(native, 'speed') / 6;
    expect(rpm(48, FIRMWARE_5_RATES, 2922)).toBeCloseTo(535, 0);
    expect(rpm(200, FIRMWARE_6_RATES, 251658)).toBeCloseTo(720, 2);
  });

  it('never round a slow speed or a gentle ramp to 0', () => {
    const scale = scaleOf(4152, FIRMWARE_5_RATES);
    expect([
      scale.toNative(-1e-9, 'speed'),
      scale.toNative(1e-9, 'acceleration'),
      scale.toNative(-1e-9),
    ]).toEqual([-1, 1, 0]);
  });
});

describe('a product file', () => {
  const read = (content) => readProductFile(tempFile('products.tsv', content));
  const HEADER = 'id\tmodel\tfull step\tunit\n';

  it('adds stages, and wins over the built-in rows', async () => {
    const products = await readProductFile('examples/products.tsv');
    expect(products.map(({ id, size }) => [id, size.unit, size.perFullStep])).toEqual([
      [90001, 'mm', expect.closeTo(0.003048, 12)],
      [90002, 'mm', 0.127],
      [90003, 'deg', 0.015],
    ]);
    expect(findProduct(28, await read(`${HEADER}28\tRebuilt\t1\tmm`)).model).toBe('Rebuilt');
  });

  it('is read as a spreadsheet saves it', async () => {
    const text = 'Our stages\r\n\r\nUnit;Full_step;ID;Model;Note\r\nµm;3,048;7;Stage;\r\n;;;;\r\n';
    for (const bytes of [Buffer.from(text, 'latin1'), Buffer.from(`\uFEFF${text}`, 'utf16le')]) {
      expect(await read(bytes)).toEqual([
        { id: 7, model: 'Stage', size: { unit: 'mm', perFullStep: expect.closeTo(0.003048, 12) } },
      ]);
    }
  });

  it.each([
    ['id\tmodel\tmicrostep\tunit\n7\tA\t1\tum', /needs a header/],
    [HEADER, /lists no products/],
    [`${HEADER}x7\tA\t1\tum`, /line 2: "x7" is not a product id/],
    [`${HEADER}7\tA\t0\tum`, /line 2: "0" is not a step size/],
    [`${HEADER}7\tA\t1\tinch`, /line 2: "inch" is not a unit/],
    [`${HEADER}7\tA\t1\tum\n7\tA\t2\tum`, /line 3: product 7 has another step size/],
    ['id,model,unit,full step\n7,A,um,3,048', /line 2: it has more cells/],
  ])('%j is refused with the cause', async (text, message) => {
    await expect(read(text)).rejects.toMatchObject({
      code: 'invalid-file',
      message: expect.stringMatching(message),
    });
  });
});
