import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli } from '../../support/cli';
import { hasReference, referencePath } from '../../support/reference';
import { tempDir, tempFile } from '../../support/temp';

const LINEAR = {
  format: 'benchline-analysis',
  version: 1,
  channel: 'density',
  standards: { label: 'Type', is: 'standard', concentration: 'Conc' },
};

test.skipIf(!hasReference)("analyse gives R's published parameters", async () => {
  const [dnase, formaldehyde] = await Promise.all([
    runCli(['analyse', referencePath('samples/dnase_run1.csv'), 'examples/analysis_elisa.json', '--json']),
    runCli(['analyse', referencePath('samples/formaldehyde.csv'), tempFile('line.json', LINEAR), '--json']),
  ]);
  expect([dnase.status, formaldehyde.status]).toEqual([0, 0]);
  const closeTo = (value, digits) => expect.closeTo(value, digits);
  expect(JSON.parse(dnase.stdout).fit.parameters).toEqual({
    a: closeTo(-0.007897, 5),
    b: closeTo(0.941106, 5),
    c: closeTo(4.51499, 4),
    d: closeTo(2.377239, 5),
  });
  expect(JSON.parse(formaldehyde.stdout).fit.parameters).toEqual({
    a: closeTo(0.005086, 6),
    b: closeTo(0.876286, 6),
  });
});

test('with too few standards it writes what it has, no concentration, and exits with 2', async () => {
  const out = join(tempDir(), 'results.csv');
  const readings = tempFile('plate.csv', 'well,Type,Conc,density\nA1,standard,1,0.5\nA2,sample,,0.25');
  const { status, stderr } = await runCli(['analyse', readings, tempFile('line.json', LINEAR), '--out', out]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('Too few standards')]);
  expect(readFileSync(out, 'utf8')).toContain('A2,sample,0.25,,,no standard curve');
});

test("--map-well-column chooses the map's wells, and leaves those of the readings alone", async () => {
  const readings = tempFile('plate.csv', 'well,density\nA1,1\nA2,2');
  const map = tempFile('map.csv', 'Source well,Dest well,Sample\nA1,A2,P');
  const analysis = tempFile('groups.json', { ...LINEAR, standards: undefined, groupBy: 'Sample' });
  const flags = ['--json', '--map', map, '--map-well-column', 'Dest well'];
  const { stdout } = await runCli(['analyse', readings, analysis, ...flags]);
  expect(JSON.parse(stdout).groups).toMatchObject([{ name: 'P', mean: 2 }]);
});
