import { describe, expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { analyse } from '../../../main/analysis/analyse';
import { analyseFile } from '../../../main/analysis/analyse-source';
import { hasReference, referencePath } from '../../support/reference';
import { tempFile } from '../../support/temp';

const BLANK = { label: 'Type', is: 'blank' };
const STANDARDS = { label: 'Type', is: 'standard', concentration: 'Conc' };
const settings = (more) => ({ format: 'benchline-analysis', version: 1, channel: 'y', ...more });
const run = (csv, more = {}, options?) => analyse(tempFile('plate.csv', csv), settings(more), options);
const wellOf = (result, name) => result.wells.find(({ well }) => well === name);
const near = (value, digits = 9) => expect.closeTo(value, digits);

describe.skipIf(!hasReference)("R's published fits", () => {
  test('DNase, run 1, as a 4PL', async () => {
    const { fit, messages } = await analyse(
      referencePath('samples/dnase_run1.csv'),
      'examples/analysis_elisa.json',
    );
    expect(fit).toMatchObject({
      status: 'ok',
      parameters: { a: near(-0.007897, 5), b: near(0.941106, 5), c: near(4.51499, 4), d: near(2.377239, 5) },
      // R fits ln c and 1 / b.
      standardErrors: {
        a: near(0.0172, 5),
        b: near(0.056996 / 1.062579 ** 2, 5),
        c: near(4.51499 * 0.10208, 4),
        d: near(0.109516, 5),
      },
      residualSd: near(0.01981, 5),
    });
    expect(messages).toContainEqual(expect.stringContaining('no blank to subtract'));
  });

  test('Formaldehyde, as a line', async () => {
    const analysis = settings({ channel: 'density', standards: STANDARDS });
    expect((await analyse(referencePath('samples/formaldehyde.csv'), analysis)).fit).toMatchObject({
      parameters: { a: near(0.005086, 6), b: near(0.876286, 6) },
      standardErrors: { a: near(0.007834, 6), b: near(0.013535, 6) },
      residualSd: near(0.008649, 6),
      rSquared: near(0.999, 3),
    });
  });
});

const LINE =
  'well,Type,Conc,Sample,Dil,y\nA1,Blank,,,,0.9\nA2,blank,,,,1.1\nB1,standard,1,,,3\nB2,standard,2,,,5\nB3,standard,4,,,9\n';
const FULL = { blank: BLANK, standards: STANDARDS, groupBy: 'Sample', dilution: 'Dil' };

test('a sample is less the blank, read off the curve, and times its dilution', async () => {
  const result = await run(`${LINE}C1,,,P,1:10,6\nC2,,,P,10,8\nC3,,,Q,,21\nC4,,,R,,0.5`, FULL);
  expect(wellOf(result, 'C1')).toMatchObject({ value: 6, corrected: 5, concentration: near(25), flags: [] });
  expect(result.groups).toMatchObject([
    {
      name: 'P',
      n: 2,
      mean: 6,
      sd: near(Math.SQRT2),
      cvPercent: near((100 * Math.SQRT2) / 6),
      concentration: near(30),
    },
    { name: 'Q', n: 1, sd: null, cvPercent: null, concentration: near(10), flags: ['above-standards'] },
    { name: 'R', mean: -0.5, flags: ['below-standards'] },
  ]);
  expect(result.standards.map(({ recoveryPercent }) => recoveryPercent)).toEqual([
    near(100),
    near(100),
    near(100),
  ]);
  expect(result.messages).toEqual([]);
});

test('bad cells give flags and messages, and no numbers', async () => {
  const bad =
    'D1,standard,ten,,,20\nD2,standard,"5,000",,,20\nD3,standard,-1,,,20\nE1,,,P,,OVER\nE2,,,P,,5\nE3,,,Q,lots,5\nE4,,,,,';
  const result = await run(LINE + bad, FULL);
  expect(result.fit).toMatchObject({ n: 3, parameters: { b: near(2) } });
  expect(wellOf(result, 'D2').flags).toContain('bad-concentration');
  expect(wellOf(result, 'E1')).toMatchObject({
    value: null,
    corrected: null,
    concentration: null,
    reason: '"OVER" is not a number',
  });
  expect(wellOf(result, 'E3')).toMatchObject({ concentration: null, flags: ['bad-dilution'] });
  expect(result.groups[0]).toMatchObject({ n: 1, flags: ['missing-replicate'] });
  expect(result.messages.join(' ')).toMatch(/"Conc" of D1:D3 .*"Dil" of E3 .*no reading for E1, E4/);
});

test('a well that is left out keeps its value and reason, and counts nowhere', async () => {
  const leaveOut = [
    { well: 'b04', reason: 'bubble' },
    { well: 'A1', reason: 'dry' },
  ];
  const result = await run(`${LINE}B4,standard,3,,,99`, { ...FULL, leaveOut });
  expect(result).toMatchObject({ blank: { n: 1, mean: 1.1 }, fit: { n: 3, parameters: { b: near(2) } } });
  expect(wellOf(result, 'B4')).toMatchObject({
    value: 99,
    concentration: null,
    flags: ['left-out'],
    reason: 'bubble',
  });
});

test('blanks without readings are not taken for zero, and too few standards give no concentration', async () => {
  const result = await run('well,Type,Conc,y\nA1,blank,,\nB1,standard,1,3\nC1,,,4', {
    blank: BLANK,
    standards: STANDARDS,
  });
  expect(wellOf(result, 'C1')).toMatchObject({
    corrected: null,
    concentration: null,
    flags: ['no-blank', 'no-curve'],
  });
  expect(result.messages.join(' ')).toMatch(/No blank has a value.*Too few standards/);
});

test('beyond a falling curve there is no number, and no mean of the other replicates', async () => {
  const standards = [0, 1, 3, 10, 30, 100].map(
    (x, at) => `A${at + 1},standard,${x},,${1 + 9 / (1 + x / 10)}`,
  );
  const csv = ['well,Type,Conc,Sample,y', ...standards, 'B1,,,P,0.5', 'B2,,,P,5.5', 'B3,,,Q,11'].join('\n');
  const result = await run(csv, { standards: STANDARDS, fit: '4pl', weights: '1/y^2', groupBy: 'Sample' });
  expect(wellOf(result, 'B2').concentration).toBeCloseTo(10, 6);
  expect(result.groups).toMatchObject([
    { concentration: null, flags: ['above-standards', 'beyond-curve'] },
    { concentration: null, flags: ['below-standards', 'beyond-curve'] },
  ]);
});

test('weights of 1/y² pull a line toward the low standards', async () => {
  const csv = 'well,Type,Conc,y\nA1,standard,1,1\nA2,standard,2,2\nA3,standard,3,4\nA4,standard,10,10';
  // From the normal equations with weights 1, 1/4, 1/16 and 1/100.
  const [w, x, y, xx, xy] = [1.3225, 1.7875, 1.85, 3.5625, 3.75];
  const b = (w * xy - x * y) / (w * xx - x * x);
  expect((await run(csv, { standards: STANDARDS, weights: '1/y^2' })).fit.parameters).toEqual({
    a: near((y - b * x) / w),
    b: near(b),
  });
});

test('absorbance needs a dark reading, a reference, and some light', async () => {
  const csv = 'well,Type,y (V)\nA1,blank,10.5\nA2,,1.5\nA3,,0.4';
  const result = await run(csv, { blank: BLANK, absorbance: { dark: 0.5 } });
  expect(result.unit).toBe('OD');
  expect(result.wells).toMatchObject([
    { value: 0 },
    { value: near(1) },
    { value: null, flags: ['no-absorbance'] },
  ]);
  for (const absorbance of [{}, { dark: 10.4 }, { dark: 0.5, reference: { label: 'Type', is: 'air' } }]) {
    const { wells, messages } = await run(csv, { blank: BLANK, absorbance });
    expect(wells.map(({ value }) => value)).toEqual([null, null, null]);
    expect(messages.join()).toContain('no absorbance');
  }
});

test("Z′ comes from the controls, here with a reader's grid and a map of its own", async () => {
  const controls = { positive: { label: 'T', is: 'p' }, negative: { label: 'T', is: 'n' } };
  const map = tempFile('map.csv', 'T,1,2,3\nA,p,p,p\nB,n,n,n');
  const result = await run('y;1;2;3\nA;98;100;102\nB;9,0;10;11', { controls }, { map });
  expect(result.controls.zPrime).toBeCloseTo(1 - (3 * (2 + 1)) / 90, 12);
});

test("slopes come from each well's own times, and an unfinished cycle is no end point", async () => {
  const a1 = ['A1,0,1', 'A1,60,1', 'A1,90,0', 'A1,180,0'];
  const a2 = ['A2,30,1', 'A2,60,', 'A2,150,5'];
  const csv = ['well,time_s,y (V)', ...a1, ...a2].join('\n');
  const result = await run(csv, { kinetics: { use: 'slope', points: 2 } });
  expect(result.unit).toBe('V/min');
  expect(result.wells).toMatchObject([
    { value: near(-0.373333, 5), kinetics: { steepest: near(-2), end: 0 }, flags: [] },
    { value: near(2), kinetics: { end: 5, slopeRSquared: null }, flags: ['gaps'] },
  ]);
  expect(result.messages).toEqual([expect.stringContaining('the end point is cycle 3')]);
});

test.each([
  ['well,OD\nA1,1', 'no column "y"'],
  ['y,1,2\nA,1,2\nB,3,4\n\ny,1,2\nA,5,6\nB,7,8', 'more than one column "y"'],
  ['well,y\nA1,1\nA1,2', 'line 3: A1 is there twice'],
  ['well,time_min,y\nA1,1,1\nA1,0,2', 'line 3: A1 is read again, but not later'],
  ['well,site,y\nA1,1,1\nA1,2,2\nA1,1,9', 'line 4: A1 is there twice'],
  ['well,cycle,site,time_s,y\nA1,1,1,0,1\nA1,1,1,5,9', 'line 3: A1 is there twice in cycle 1'],
  ['well,site,time_s,y\nA1,1,0,1\nA1,1,60,2\nA1,2,1,1', 'line 4: A1 has a site that its first reading lacks'],
  ['Plate,well,time_s,y\nP1,A1,0,1\nP2,A1,60,2', 'line 3: A1 has "P2" under "Plate", and "P1" on line 2'],
  ['well;time_s;y\nA1;0;1\nA1;1.200;2\nA1;2.400;3', 'line 3: among whole numbers'],
  ['well\ty\nA1\t1,250\nA2\t980', 'could mark decimals or thousands'],
])('refuses %j', (csv, message) => expect(run(csv)).rejects.toThrow(message));

test('among decimal commas, 1.500 is neither 1.5 nor 1500', async () => {
  const csv =
    'well;Type;Conc;Dil;y\nA1;standard;0,5;;1\nA2;standard;1;;2\nA3;standard;1.500;;9\nA4;;;2,5;1\nA5;;;1:1.000;1';
  const result = await run(csv, { standards: STANDARDS, dilution: 'Dil' });
  expect(wellOf(result, 'A3')).toMatchObject({
    nominal: null,
    flags: expect.arrayContaining(['bad-concentration']),
  });
  expect(result.wells.slice(3).map(({ concentration }) => concentration)).toEqual([near(1.25), null]);
  await expect(run('well;y\nA1;12.345\nA2;9,5')).rejects.toThrow('line 2: among decimal commas');
});

test('a role that is misspelt, and a standard that was never read, each get a message', async () => {
  const map = tempFile('map.csv', 'Well,Type,Conc\nH1,standard,8');
  const { messages } = await run(`${LINE}B4,Standards,3,,,7`, FULL, { map });
  expect(messages).toEqual([
    '"Standards" is not "standard", so these wells count as samples: B4.',
    'Standards, blanks, controls or replicates of the plate map are not read: H1.',
  ]);
});

test.each([
  [
    ['1.000', '100'],
    [null, 250],
  ],
  [
    ['2.500', '10'],
    [null, 25],
  ],
  [
    ['1:1.000', ''],
    [null, 2.5],
  ],
  [
    ['0.1', '0.111111111'],
    [null, null],
  ],
  [
    ['1.000', '10.000'],
    [2.5, 25],
  ],
  [
    ['3.125', '100', '6.25'],
    [7.8125, 250, 15.625],
  ],
])('the dilutions %j are never a thousandfold out, nor upside down', async (dilutions, expected) => {
  const { wells } = await run(LINE + dilutions.map((text, at) => `C${at + 1},,,,${text},6`).join('\n'), FULL);
  expect(wells.slice(5).map(({ concentration }) => concentration)).toEqual(
    expected.map((each) => each && near(each)),
  );
});

test('a reading of 12.345 is refused among whole numbers, and taken among decimals', async () => {
  await expect(run('well;y\nA1;987\nA2;12.345')).rejects.toThrow('line 3: among whole numbers');
  expect(wellOf(await run('well;y\nA1;987\nA2;12.345\nA3;0.5'), 'A2').value).toBe(12.345);
  expect(wellOf(await run('well;y\nA1;2\nA2;1.204'), 'A2').value).toBe(1.204);
});

test.each([0, 0.1])(
  'a missing line leaves the end points in one cycle (wells %d min apart)',
  async (lagMin) => {
    const lines = [0, 1, 2, 3].flatMap((min) => [`A1,${min},${min}`, `A2,${min + lagMin},${min}`]);
    const { wells, messages } = await run(['well,time_min,y', ...lines.toSpliced(3, 1)].join('\n'));
    expect([wells.map(({ value }) => value), messages]).toEqual([[3, 3], []]);
  },
);

test('cycles may be counted from 0', async () => {
  const first = 'well,cycle,time_min,y\nA1,0,0,1';
  expect(await run(first)).toMatchObject({ wells: [{ value: 1 }], messages: [] });
  const twice = await run(`${first}\nA1,1,2,5`, { kinetics: { use: 'slope' } });
  expect(twice).toMatchObject({ wells: [{ value: 2 }], messages: [] });
});

test('replicates are flagged when the file lacks one of them', async () => {
  const map = tempFile('map.csv', 'Well,Sample\nC1,P\nC2,P\nC3,Q');
  const { groups } = await run(`${LINE}C1,,,,,6\nC3,,,,,6`, FULL, { map });
  expect(groups.map(({ flags }) => flags)).toEqual([['missing-replicate'], []]);
});

test('dilutions that the analysis does not use get a message', async () => {
  const messagesWith = async (dilution) =>
    (await run(`${LINE}C1,,,,${dilution},6`, { standards: STANDARDS })).messages;
  expect(await messagesWith('10')).toEqual([
    expect.stringContaining('"Dil", but no concentration is multiplied'),
  ]);
  expect(await messagesWith('1')).toEqual([]);
});

test("a well that a run's export flags as left out stays out", async () => {
  const csv = 'well,Sample,y,flags\nA1,P,1,\nA2,P,3,\nA3,P,50,left out: Bubble; its dilution is no factor';
  const result = await run(csv, { groupBy: 'Sample' });
  expect([result.groups[0].mean, wellOf(result, 'A3').reason]).toEqual([2, 'Bubble']);
});

test('standard 1 and sample 1 are not replicates of each other', async () => {
  const csv =
    'well,Type,Conc,No,y\nA1,standard,1,1,2\nA2,standard,2,2,4\nA3,standard,4,3,8\nB1,sample,,1,6\nB2,sample,,1,7';
  const map = tempFile('map.csv', 'Well,Type,No\nC1,sample,2');
  const { groups } = await run(csv, { standards: STANDARDS, groupBy: 'No' }, { map });
  expect(groups.filter(({ name }) => name !== '3')).toMatchObject([
    { name: '1', role: 'standard', wells: ['A1'], concentration: near(1) },
    { name: '2', role: 'standard', wells: ['A2'], flags: [] },
    { name: '1', role: 'sample', wells: ['B1', 'B2'], concentration: near(3.25) },
  ]);
});

test('sites are averaged within one read of the plate, never over time', async () => {
  const sites = 'well,site,time_min,y\nA1,1,0,1\nA1,2,0,3\nA1,1,2,5\nA1,2,2,7';
  expect((await run(sites)).wells).toMatchObject([{ value: 6, kinetics: { slope: near(2) } }]);
  const rivers = 'well,Site,time_min,y\nA1,Weir,0,1\nA2,Weir,0,1\nA1,Weir,2,5\nA2,Weir,2,7';
  expect((await run(rivers, { groupBy: 'Site' })).groups).toMatchObject([{ name: 'Weir', mean: 6 }]);
});

test("a second plate's readings are not credited to the first plate's samples", async () => {
  const csv = (second) => `well,Sample,Temp,time_s,y\nA1,P,25,0,1\nA1,${second},26,60,2`;
  await expect(run(csv('Q'), { groupBy: 'Sample' })).rejects.toThrow(
    'line 3: A1 has "Q" under "Sample", and "P" on line 2',
  );
  for (const second of ['P', ''])
    expect((await run(csv(second), { groupBy: 'Sample' })).groups).toMatchObject([{ name: 'P', mean: 2 }]);
});

test("the map's sheet and well column can be chosen, and a doubt names the flag that reaches the map", async () => {
  const sheets = [
    {
      sheet: 'Data',
      data: [
        ['well', 'y'],
        ['A1', 1],
        ['A2', 2],
      ],
    },
    {
      sheet: 'Layout',
      data: [
        ['Source well', 'Dest well', 'Sample'],
        ['A1', 'A2', 'P'],
      ],
    },
  ];
  const map = tempFile('plate.xlsx', await writeWorkbook(sheets).toBuffer());
  const request = { analysis: settings({ groupBy: 'Sample' }), map };
  const mapAnswers = { sheet: 'Layout', wellColumn: 'Dest well' };
  const expected = { groups: [{ name: 'P', mean: 2 }] };
  await expect(analyseFile(map, { ...request, answers: { sheet: 'Data' } })).rejects.toThrow(
    'Add --map-sheet Data or --map-sheet Layout',
  );
  expect(await analyseFile(map, { ...request, answers: { sheet: 'Data' }, mapAnswers })).toMatchObject(
    expected,
  );
  const grid = tempFile('grid.csv', 'y,1,2\nA,1,2');
  expect(await analyseFile(grid, { ...request, answers: mapAnswers })).toMatchObject(expected);
});

test('with a dead lamp and a dark reading near zero, noise is not passed off as absorbance', async () => {
  const csv = 'well,Type,y\nA1,blank,0.0006\nA2,blank,0.0004\nA3,,0.0002\nA4,,-0.0007';
  const { messages } = await run(csv, { blank: BLANK, absorbance: { dark: 0.0001 } });
  expect(messages).toEqual([expect.stringMatching(/far below the dark reading in A4.*only noise/)]);
});
