import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { importFile, previewImport } from '../../../main/importers/import-file';
import { tempFile } from '../../support/temp';
import { read } from './support';

const file = (name) => readFileSync(`test/fixtures/imports/${name}.csv`, 'utf8');
const drawn = ({ labels }) =>
  `${labels.columns.join('|')}: ${labels.wells.flatMap(({ well, values }) => (values.some(Boolean) ? `${well}=${values.join('|')}` : [])).join(' ')}`;
const FOCUS = { wanted: 'focus-map' };

describe('labels land on their wells, and what is left out has a note', () => {
  test.each([
    [file('map-other-heading'), 'Sample: A1=S1 A2=S2 A3=Blank A4=S3', /not from "Sample"/],
    ['Näpfchen;Probe\nA1;S1\nA2;S2\nA3;Leer', 'Probe: A1=S1 A2=S2 A3=Leer', /taken from "Näpfchen"/],
    ['A1,Saline\nA2,Urea', 'Label: A1=Saline A2=Urea', /no headings/],
    [file('map-ids-like-wells'), 'Compound|Volume: A1=C1|10 A2=C2|20 A3=C3|30', /not from "Compound"/],
    ['Source Well,Well\nB1,A1\nB2,A2', 'Source Well: A1=B1 A2=B2', /not from "Source Well"/],
    ['ID,Row,Col\nC1,A,1\nC2,A,2', 'ID: A1=C1 A2=C2', /not from "ID"/],
    [file('map-row-column-empty'), 'Drug: B2=Caffeine', /^$/],
    [file('map-legend'), 'Label: A1=T A2=T A3=C B1=T B2=T B3=C', /"Legend" and more, on lines 5 to 7/],
    [',1,2,3\nA,T,T,B\nB,T,T,B\n\nB,Blank\nT,Test', 'Label: A1=T A2=T A3=B B1=T B2=T B3=B', /"B, Blank"/],
    [',1,2\nA,x,y\n\nB,z,w\nmade on Monday', 'Label: A1=x A2=y B1=z B2=w', /"made on Monday", on line 5/],
    [file('map-corner-like-a-row'), 'Ab: B2=IgG B3=IgM B4=IgA C2=IgG C3=IgM C4=IgA', /^$/],
    ['Ag,2,3\nB,x,y\n\nAb,2,3\nB,p,q', 'Ag|Ab: B2=x|p B3=y|q', /^$/],
    [file('map-key-at-right'), 'Drug: A1=x A2=y A3=z B1=x B2=y B3=z', /right of the grid: "Key"/],
    ['Drug,1,2,Notes\nA,x,y,cloudy', 'Drug: A1=x A2=y', /right of the grid: "Notes"/],
    ['Drug,1,2\nA,x,y,,cloudy', 'Drug: A1=x A2=y', /right of the grid: "cloudy"/],
    ['Drug,1,2,,Dose,1,2\nA,x,y,,A,5,6', 'Drug|Dose: A1=x|5 A2=y|6', /^$/],
    [file('map-transposed'), 'Label: A3=Urea B3=Biotin C3=Saline', /across the top/],
    ['Dose\tB\tC\n2\t5\t6\n3\t7\t8', 'Dose: B2=5 B3=7 C2=6 C3=8', /across the top/],
    ['Plate 7\nWell,Drug\nA1,x\n# spilt\nA2,y', 'Drug: A1=x A2=y', /"Plate 7".*"# spilt"/],
    ['Well,Note\nA1,"two\nlines, both mine"', 'Note: A1=two\nlines, both mine', /^$/],
  ])('%j', (text, labels, notes) => {
    const imported = read(text);
    expect(drawn(imported)).toBe(labels);
    expect(imported.notes.join(' ')).toMatch(notes);
  });

  test('headings for row and column win over cells that look like a grid', () => {
    expect(drawn(read(file('map-row-column')))).toMatch(/^Dose: A1=256 A2=256 B1=128 .* H2=2$/);
  });
});

test.each([
  [
    'Source Well,Dest Well\nA1,B1\nA2,B2',
    /--well-column "Source Well" or --well-column "Dest Well"/,
    { wellColumn: 'dest well' },
    'Source Well: B1=A1 B2=A2',
  ],
  [
    'Probe,Platz\nC1,A1\nC2,A2',
    /--well-column Probe or --well-column Platz/,
    { wellColumn: 'Platz' },
    'Probe: A1=C1 A2=C2',
  ],
  [
    ',1,2,3\nA,x,y,z\n\nC,Control',
    /--below legend .* or --below wells/,
    { below: 'wells' },
    'Label: A1=x A2=y A3=z C1=Control',
  ],
  [
    'well,x_mm,y_mm\nA1,1,2',
    /--layout list .* or --layout positions/,
    { layout: 'list' },
    'x_mm|y_mm: A1=1|2',
  ],
])('%j has two readings: it is refused with both, and takes an answer', (text, refusal, answers, labels) => {
  expect(() => read(text)).toThrow(refusal);
  expect(drawn(read(text, { answers }))).toBe(labels);
});

test.each([
  [file('map-ditto'), 3],
  ['Drug,1,2,3\nA,x,y,z\nB,w,","', 3],
  ['Well;Drug;Dose\nA1;x;1\nA2;";2\nA3;";3', 3],
  ['Well,Size\nA1,"big\nA2,5"', 2],
])('quotation marks that swallow cells are refused in %j', (text, line) => {
  expect(() => read(text)).toThrow(`line ${line}: a quotation mark`);
});

test.each([
  [file('focus-header'), {}, '0.5,1.5,2.5 1,2,3', /Line 1 .* a heading/],
  ['1;2;3\n0,5;1;2', {}, '0.5,1,2', /a heading/],
  ['1,2,3\n4,5,6', {}, '1,2,3 4,5,6', /the first pass/],
  ['1,2,3\n7,4,9', { answers: { firstLine: 'heading' } }, '7,4,9', /a heading/],
  [file('focus-decimal-comma'), { ...FOCUS, frames: 1 }, '0.5 1.25 -2.5', /decimal marks/],
  [file('focus-decimal-comma'), { answers: { comma: 'separator' } }, '0,5 1,25 -2,5', /^$/],
  ['Offset\n0,5\n1\n-2,5', {}, '0.5 1 -2.5', /decimal marks/],
  [file('focus-lettered'), FOCUS, '0.5,1,1.5 1,1.5,2', /row letters/],
])('the focus map %j with %j', (text, options, offsets, notes) => {
  const imported = read(text, options);
  expect(imported.offsetsUm.join(' ')).toBe(offsets);
  expect(imported.notes.join(' ')).toMatch(notes);
});

test.each([
  [file('focus-decimal-comma'), {}, /--comma decimal .* or --comma separator/],
  ['1,2,3\n7,4,9', {}, /--first-line heading .* or --first-line values/],
  [file('focus-points'), {}, /is a list of points.*--unit mm or --unit um/],
  [file('focus-points'), FOCUS, /is a list of points with X and Y, not a focus map/],
  [',2,3\nB,1,2\nC,3,4', FOCUS, /must start at A1/],
  ['mm (mm),1,2\nA,1,2\nB,3,4', FOCUS, /speaks of mm/],
  ['1.5,2\n3,4', { wanted: 'sample' }, /loaded in the Focus step/],
  ['name,x_mm,y_mm\nLeft,1,2\nRight,,2', {}, /line 3: "" under "x_mm" is not a position/],
])('%j with %j is refused', (text, options, message) => {
  expect(() => read(text, options)).toThrow(message);
});

test.each([
  [file('positions'), {}],
  ['Y (µm);X (µm);Label;Z (µm)\n8000;12000;Left;1500\n9000;22000,0;Right;1510', {}],
  ['Position\tx\ty\tz\nLeft\t12\t8\t1.5\nRight\t22\t9\t1.51', { answers: { unit: 'mm' } }],
])('reads the position list %j', (text, options) => {
  expect(read(text, options).positions).toEqual([
    { name: 'Left', stageMm: [12, 8], focusMm: 1.5 },
    { name: 'Right', stageMm: [22, 9], focusMm: 1.51 },
  ]);
});

test('pasted cells keep their gaps from the chosen well, unless they bring headings', async () => {
  const paste = (pasted, answers?) =>
    previewImport('', { pasted, wanted: 'plate-map', at: { row: 1, column: 2 }, answers });
  expect(drawn((await paste('x\t\ty\r\n\t\t\r\n\tz\t\r\n')).imported)).toBe('Label: B3=x B5=y D4=z');
  expect(drawn((await paste('0,5\n1,25\n')).imported)).toBe('Label: B3=0.5 C3=1.25');
  expect(drawn((await paste('Drug\t1\t2\nA\tx\ty\n')).imported)).toBe('Drug: A1=x A2=y');
  expect(await paste('S1\tS1\nS2\tS2\n')).toMatchObject({ asking: expect.stringContaining('could be') });
  expect(drawn((await paste('S1\tS1\nS2\tS2\n', { layout: 'block' })).imported)).toBe(
    'Label: B3=S1 B4=S1 C3=S2 C4=S2',
  );
});

test('a workbook asks which sheet, and its cells keep their places and their text', async () => {
  const sheets = [
    { sheet: 'Notes', data: [['Made on Monday']] },
    { sheet: 'Map', data: [[], [null, 'Dose', 1, 2, 3], [null, 'A', 0.1 + 0.2, '007', '5" "x']] },
  ];
  const path = tempFile('map.xlsx', await writeWorkbook(sheets).toBuffer());
  await expect(importFile(path)).rejects.toThrow('has 2 sheets. Add --sheet Notes or --sheet Map');
  expect(drawn(await importFile(path, { answers: { sheet: 'Map' } }))).toBe('Dose: A1=0.3 A2=007 A3=5" "x');
  const small = { answers: { sheet: 'Map' }, plate: { rows: 2, columns: 2 } };
  await expect(importFile(path, small)).rejects.toThrow('sheet "Map", line 3: A3 is not on the plate');
  await expect(importFile(tempFile('map.xlsx', 'PK\x03\x04....'))).rejects.toThrow('a damaged workbook');
});

test('a line of totals is no place to go to', async () => {
  const path = tempFile('places.csv', 'name,x_mm,y_mm\nleft,1,2\nright,3,4\nTotal,4,6');
  await expect(importFile(path)).rejects.toThrow('line 4: "Total" reads as a sum');
});

test('a cell with a line break in it moves no label to another row', async () => {
  const pasted = '"Serum\n1:10"\tx\r\ny\tz\r\n';
  const { imported } = await previewImport('', { pasted, wanted: 'plate-map' });
  expect(drawn(imported)).toBe('Label: A1=Serum\n1:10 A2=x B1=y B2=z');
  expect(drawn(read('sep=;\nx;y', { answers: { layout: 'block' } }))).toBe('Label: A1=x A2=y');
  const grid = read('Drug,1,2,3,4\nA,a,b,c,d\nB,"Serum\n1:10"\nC,e');
  expect(drawn(grid)).toBe('Drug: A1=a A2=b A3=c A4=d B1=Serum\n1:10 C1=e');
});

test('among whole micrometres, 14.380 is not taken for a place a thousand times nearer', () => {
  expect(() => read('X (µm);Y (µm)\n950;800\n14.380;11.240')).toThrow('line 3: among whole numbers');
  expect(read('x_mm;y_mm\n100;80\n14.375;11.125').positions[1].stageMm).toEqual([14.375, 11.125]);
});
