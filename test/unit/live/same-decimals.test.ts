import { expect, test } from 'vitest';
import { sameDecimals } from '../../../renderer/components/same-decimals';

test.each([
  [[8.25, 4.751, 0.7, 0], 7, '8.250 4.751 0.700 0.000'],
  [[0, 0], 5, '0 0'],
  [[0.1 + 0.2, 1], 7, '0.3 1.0'],
  [[119.987654, -0.0001], 5, '119.99 0.00'],
  [[4_294_967_295, 1], 5, '4294967295 1'],
  [[1.234e-9, -2e-10, 0], 5, '1.234e-9 -0.200e-9 0.000e-9'],
  [[1e-7], 5, '1e-7'],
])('%j in %i figures is shown as %s', (values, figures, shown) => {
  expect(values.map(sameDecimals(values, figures)).join(' ')).toBe(shown);
});
