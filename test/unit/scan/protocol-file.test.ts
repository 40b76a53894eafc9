import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readProtocolFile, writeProtocolFile } from '../../../main/scan/protocol-file';
import { pathOf, planProtocol } from '../../../shared/scan/planner';
import { PLATES } from '../../../shared/plate/plate';
import { PRESETS } from '../../../shared/scan/presets';
import { tempDir } from '../../support/temp';
import { STAGE, wells } from './models';

it.each([
  ['protocol-wells.json', 6, { well: 'B4', site: 2, xMm: 65.71, yMm: 31.2, focusMm: 5.03571 }],
  ['protocol-imaging.json', 2, { well: 'two', xMm: 25, yMm: 25, focusMm: 4.9875 }],
])('opens version 1 of %s, plans it and saves it unchanged', async (name, count, last) => {
  const [stored, saved] = [join('test/fixtures/v1', name), join(tempDir(), name)];
  const protocol = await readProtocolFile(stored);
  const path = [...pathOf(planProtocol(protocol, STAGE))];
  expect([path.length, path.at(-1)]).toEqual([count, last]);
  await writeProtocolFile(saved, protocol);
  expect(JSON.parse(readFileSync(saved, 'utf8'))).toEqual(JSON.parse(readFileSync(stored, 'utf8')));
});

it('ships the examples as presets that can run', () => {
  expect(PRESETS.map((protocol) => [protocol.name, planProtocol(protocol, STAGE).refusal])).toEqual(
    ['96-well read', 'area_coverslip', 'continuous_slide', 'tdi_96_wellplate', 'ELISA'].map((name) => [
      name,
      undefined,
    ]),
  );
});

it.each([
  [{ kind: 'Wells' }, "kind: expected 'wells' | 'imaging'."],
  [{ plate: { ...PLATES.get('slas-96'), rows: '8' } }, 'plate.rows: expected number, received string.'],
  [{ focus: { kind: 'map', offsetsUm: [[1], [2, null]] } }, 'focus.offsetsUm[1]: must be a list of numbers.'],
])('names the key that is wrong in %j', (change, message) => {
  expect(() => wells(change)).toThrow(`cannot be used: ${message}`);
});
