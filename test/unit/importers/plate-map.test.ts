import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { importFile } from '../../../main/importers/import-file';
import { read } from './support';

const LABELS = {
  columns: ['Drug', 'Dose (µM)'],
  wells: [
    { well: 'A1', values: ['Caféine', '0.5'] },
    { well: 'A2', values: ['B', '12.25'] },
    { well: 'B2', values: ['Null', '0'] },
  ],
};
const LONG = 'Well,Drug,Dose (µM)\nA1,Caféine,0.5\nA2,B,12.25\nB2,Null,0\n';
const GRID = 'Drug,1,2\nA,Caféine,B\nB,,Null\n,,\nDose (µM),1,2\nA,0.5,12.25\nB,,0\n';

const SAVED_AS = {
  'it is': (text) => text,
  'UTF-8 with a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16 with tabs': (text) => iconv.encode(text.replaceAll(',', '\t'), 'utf-16le', { addBOM: true }),
  'Windows-1252 with CRLF': (text) => iconv.encode(text.replaceAll('\n', '\r\n'), 'windows-1252'),
  'old Mac line ends': (text) => text.replaceAll('\n', '\r'),
  'semicolons and decimal commas': (text) => text.replaceAll(',', ';').replaceAll('.', ','),
  'a separator hint': (text) => `sep=;\n${text.replaceAll(',', ';')}`,
  'a title and blank rows': (text) => `Plate 7; run 2, Monday\nWells,96\n\n${text.replaceAll('\n', '\n\n')}`,
  'every cell quoted': (text) => text.replace(/[^,\n]+/g, '"$&"'),
  'padded cells and empty columns on both sides': (text) =>
    text.replaceAll(',', ' , ').replace(/^.+$/gm, ',$&,,'),
  'lower-case and zero-padded wells': (text) =>
    text.replace(/^([AB])(\d?),/gm, (_, row, n) => `${row.toLowerCase()}${n && `0${n}`},`),
};

describe.each([
  ['long', LONG],
  ['grid', GRID],
])('a %s plate map', (_form, text) => {
  test.each(Object.entries(SAVED_AS))('reads the same when saved as %s', (_name, save) => {
    expect(read(save(text)).labels).toEqual(LABELS);
  });
});

test.each([
  ['row and column', 'WellRow,WellCol,Drug\nAA,3,x', 'AA3'],
  ['numbered rows', 'Row,Column,Drug\n2,3,x', 'B3'],
  ['a heading in another language', 'Vertiefung;Drug\nB3;x', 'B3'],
  ['the well in a later column', 'Drug,Metadata_Well\nx,B-03', 'B3'],
  ['a grid that starts in mid-plate', 'Drug,47,48\nAF,,x', 'AF48'],
  ['row letters repeated at the right', 'Drug,1,2\nA,,x,A', 'A2'],
])('finds the well from %s', (_name, text, well) => {
  expect(read(text).labels).toEqual({ columns: ['Drug'], wells: [{ well, values: ['x'] }] });
});

test('values 1, 2, 3 in a row do not start a new block', () => {
  const { labels } = read('N,1,2\nA,1,2\nB,1,2\n\nOD,1,2\nA,7,8');
  expect(labels.columns).toEqual(['N', 'OD']);
  expect(labels.wells.map(({ values }) => values.join())).toEqual(['1,7', '2,8', '1,', '2,']);
});

test('blocks with bare corners are named by the line above, and equal names are kept apart', () => {
  expect(read('Drug\n,1,2\nA,a,b\nDrug\n,1,2\nA,c,d').labels.columns).toEqual(['Drug', 'Drug (2)']);
});

test('any text can be a heading or a label', () => {
  expect(read('Well,__proto__\nA1,"=1+1, ""x"""').labels).toEqual({
    columns: ['__proto__'],
    wells: [{ well: 'A1', values: ['=1+1, "x"'] }],
  });
});

test('a comma that may mark thousands is kept as typed, with a note', () => {
  const { labels, notes } = read('Well\tCells\nA1\t1,000\nA2\t500');
  expect(labels.wells[0].values).toEqual(['1,000']);
  expect(notes).toEqual([expect.stringContaining('decimals or thousands')]);
});

test('a map narrower than the plate gets a note', () => {
  expect(read(GRID, { plate: { rows: 8, columns: 12 } }).notes).toEqual([
    expect.stringContaining('ends at column 2'),
  ]);
});

test.each([
  ['Well,Drug\nA1,x\n\na01,y', 'line 4: A1 is on line 2 too'],
  ['Well,Drug\nA1,x\nI1,y', 'line 3: I1 is not on the plate, whose last well is H12'],
  ['Well,Drug\nA1,x\nTotal,1', 'line 3: "Total" is not a well'],
  ['Well,Dose\nA1,0,5', 'line 2: there are 3 cells under 2 headings'],
  ['Row,Col,Well,Drug\nA,1,A2,x', 'line 2: the well is A2, but its row and column say A1'],
  ['Row,Col,Drug\n0,0,x', 'line 2: "0 0" is not a well'],
  ['Well,Drug\nA1,x\nA2,"y\nA3,z', 'line 3: a quotation mark'],
  ['Drug,1,2\nA,x,y\nA,x,y', 'line 3: row A is on line 2 too'],
  ['Drug,1,2\nA,x,y\nB,0,5,y', 'line 3: row B has 3 cells under 2 column numbers'],
  ['Drug,1,2\nA,x,y\n8,x,y', 'line 3: "8" is not a row letter'],
  ['Drug,1,2\nA,x,y\n,x,', 'line 3: "" is not a row letter'],
  ['Drug,1,2\nA\nB', 'no wells filled in'],
  [iconv.encode('Well,Drug\nA1,Кофеин', 'windows-1251'), 'line 2: the text is in an encoding'],
  [Buffer.from('d0cf11e0a1b1', 'hex'), 'Save the sheet as CSV'],
  ['Dear all,\nsee you soon', 'is neither a plate map nor a focus map'],
  [' \n', 'is empty'],
])('refuses %j, with the cause', (content, message) => {
  expect(() => read(content, { plate: { rows: 8, columns: 12 } })).toThrow(message);
});

test('refuses a file past the limits', () => {
  expect(() => read('A1,x\n'.repeat(200_001))).toThrow('more than 200000 lines');
  expect(() => read(`Well${',x'.repeat(201)}\nA1`)).toThrow('at most 200 kinds of label');
});

test('the example has two labels for each of 96 wells', async () => {
  const { labels } = await importFile('examples/plate-map.csv');
  expect(labels.wells).toHaveLength(96);
  expect(labels.wells.at(-1)).toEqual({ well: 'H12', values: ['Dye 8', '11'] });
});

test('column numbers may be formatted like the values below them', () => {
  const { wells } = read('Dose;1,00E+00;2,00E+00\nA;5;6\nB;7;8').labels;
  expect(wells.at(-1)).toEqual({ well: 'B2', values: ['8'] });
});

test('a grid whose column numbers are wrong is not taken for a focus map', () => {
  expect(() => read('Dose,1,x,3\nA,1,2,3\nB,4,5,6')).toThrow(/row letters, but no column numbers/);
});

test('among decimal commas, points and spaces between thousands are dropped', () => {
  const { wells } = read('Dose;1;2;3\nA;0,5;1.250,5;2,25\nB;7;12\u00a0000,75;8').labels;
  expect(wells.map(({ values }) => values[0])).toEqual(['0.5', '1250.5', '2.25', '7', '12000.75', '8']);
});
