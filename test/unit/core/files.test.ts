import iconv from 'iconv-lite';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseBench, readBenchFile } from '../../../main/bench/bench-file';
import { writeJsonFile } from '../../../main/files/json-file';
import { readUserText } from '../../../main/files/user-text';
import { ambiguityOf, formatNumber, parseNumber, parseTypedNumber } from '../../../shared/numbers';
import { tempDir, tempFile } from '../../support/temp';

const example = () => JSON.parse(readFileSync('examples/bench.json', 'utf8'));

test.each([
  ['1,5', 1.5],
  [' -1.5 ', -1.5],
  ['\u22122', -2],
  [',5', 0.5],
  ['1e-3', 0.001],
  ['', undefined],
  ['1,000.5', undefined],
  ['0x10', undefined],
  ['12mm', undefined],
  ['1e999', undefined],
])('the number "%s" is %s', (text, value) => expect(parseNumber(text)).toBe(value));

test.each([
  ['1,000', false, 'Write 1000 or 1'],
  [' -12,500 ', false, 'Write -12500 or -12.5'],
  ['999,999', false, 'Write 999999 or 999.999'],
  ['1.000', true, 'Write 1000 or 1'],
  ['2,500', true, 'Write 2500'],
  ['1.000', false, undefined],
  ['0,125', false, undefined],
  ['1234,567', false, undefined],
  ['1,25', false, undefined],
  ['1,2500', false, undefined],
])('typing "%s" (whole: %s) asks: %s', (text, integer, question) => {
  expect(ambiguityOf(text, { integer })).toBe(question);
  if (!integer) expect(parseTypedNumber(text)).toBe(question ? undefined : parseNumber(text));
});

test('a million digits and a letter is no number', () => {
  expect(parseNumber(`${'1'.repeat(1e6)}x`)).toBeUndefined();
});

test('numbers print without binary noise or a negative zero', () => {
  expect([formatNumber(0.1 + 0.2), formatNumber(-0.0001, 3), formatNumber(-1.25, 3)]).toEqual([
    '0.3',
    '0.000',
    '-1.250',
  ]);
});

describe('a bench file', () => {
  test('from the examples loads as it is', async () => {
    expect(await readBenchFile('examples/bench.json')).toMatchObject(example());
  });

  test.each([
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16le', false],
    ['utf-16be', true],
    ['utf-16be', false],
    ['windows-1252', false],
  ])('in %s (mark: %s) reads like the clean one', async (encoding, addBOM) => {
    const bench = { ...example(), name: 'Wärme 37 °C µ' };
    const text = JSON.stringify(bench, null, 2).replaceAll('\n', '\r\n');
    expect(await readBenchFile(tempFile('b.json', iconv.encode(text, encoding, { addBOM })))).toEqual(
      parseBench(bench),
    );
  });

  test.each([
    ['windows-1251', 'Стенд'],
    ['windows-1250', 'Stanowisko główne, mały'],
    ['gbk', '实验台'],
    ['shift_jis', '実験台'],
  ])('in %s, which cannot be told from the bytes, is refused with its line', async (encoding, name) => {
    const bytes = iconv.encode(JSON.stringify({ ...example(), name }, null, 2), encoding);
    await expect(readBenchFile(tempFile('b.json', bytes))).rejects.toThrow(/line 4: .* save it as UTF-8/);
  });

  test.each([
    ['an unknown key', (b) => (b.inputs[1].scale.gian = 2), /unknown key "gian" in inputs\[1\]\.scale/],
    ['a missing key', (b) => delete b.lines[0].endpoint, /"lines\[0\]\.endpoint" is missing/],
    [
      'text for a number',
      (b) => (b.inputs[0].address = '1'),
      /inputs\[0\]\.address: the number "1" is in quotes/,
    ],
    ['another format', (b) => (b.format = 'benchline-protocol'), /not a bench file.*"benchline-protocol"/],
    ['a newer version', (b) => Object.assign(b, { version: 2, extra: 1 }), /version 2.*Update Benchline/],
    ['an unknown line', (b) => (b.axes[0].line = 'stgae'), /"x" is on the line "stgae"/],
    ['an axis on RS-485', (b) => (b.axes[0].line = 'daq'), /"x" needs a line of stages/],
    ['one name twice', (b) => (b.inputs[1].name = 'photodiode'), /two inputs are named "photodiode"/],
    ['one motor twice', (b) => (b.axes[1].axis = 1), /"x" and "y" are the same axis/],
    ['one role twice', (b) => (b.axes[1].role = 'x'), /both have the role x/],
    ['reversed limits', (b) => (b.axes[1].limitsMm = [95, 0]), /lower limit must come first/],
    [
      'an alarm without its output',
      (b) => (b.inputs[0].alarm = { set: { output: 'v', value: false } }),
      /sets "v"/,
    ],
    ['an alarm without a limit', (b) => (b.inputs[0].alarm = { stopAll: true }), /could never trip/],
    ['a name with a line break', (b) => (b.outputs[0].name = 'a\r#020001'), /must be on one line/],
  ])('with %s names the cause', async (_what, spoil, message) => {
    const bench = example();
    spoil(bench);
    await expect(readBenchFile(tempFile('b.json', bench))).rejects.toThrow(message);
  });

  test.each([
    ['', /is empty/],
    ['{\n"format": "benchline-bench"\n"version": 1}', /line 3: not valid JSON \(comma expected\)/],
    ['{"name": "a",\n}', /line 2: not valid JSON \(a comma too many before \}\)/],
    ['{"name": NaN}', /"NaN" is neither a number nor text in double quotes/],
    ['// mine\n{}', /line 1: not valid JSON \(it cannot hold comments\)/],
    ['{"name": "a",\n"name": "b"}', /line 2: the key "name" appears twice/],
    ['['.repeat(1e6), /nested more than 100 levels/],
    [' '.repeat(9 * 2 ** 20), /larger than the limit of 8 MB/],
  ])('that is malformed is refused (%#)', async (text, message) => {
    await expect(readBenchFile(tempFile('b.json', text))).rejects.toMatchObject({
      code: 'invalid-file',
      message: expect.stringMatching(message),
    });
  });
});

test('a missing file, a folder and a missing destination each get their own message', async () => {
  const dir = tempDir();
  await expect(readUserText(join(dir, 'none'))).rejects.toThrow(/there is no such file/);
  await expect(readUserText(dir)).rejects.toThrow(/is not a file/);
  await expect(writeJsonFile(join(dir, 'none', 'b.json'), {})).rejects.toThrow(/its folder does not exist/);
  expect(readdirSync(dir)).toEqual([]);
});
