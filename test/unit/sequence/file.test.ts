import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readSequenceFile, writeSequenceFile } from '../../../main/sequence/sequence-file';
import { flatten, outline } from '../../../shared/sequence/outline';
import { parseSequence } from '../../../shared/sequence/sequence';
import { tempDir, tempFile } from '../../support/temp';

const VERSION_1 = 'test/fixtures/v1/sequence.json';
const text = readFileSync(VERSION_1, 'utf8');
const wait = { step: 'wait', seconds: 1 };
const withSteps = (steps, rest = {}) => ({ format: 'benchline-sequence', version: 1, steps, ...rest });
const nested = (levels) => (levels === 1 ? wait : { step: 'repeat', times: 2, steps: [nested(levels - 1)] });

describe('a sequence file', () => {
  it('of version 1 opens with every kind of step, and is saved as it was', async () => {
    const sequence = await readSequenceFile(VERSION_1);
    expect(new Set(flatten(outline(sequence.steps)).map(({ step }) => step.step)).size).toBe(12);
    const path = join(tempDir(), 'copy.json');
    await writeSequenceFile(path, sequence);
    expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual(JSON.parse(text));
  });

  it.each([
    ['a byte-order mark and Windows line ends', Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['a legacy code page', Buffer.from(text, 'latin1')],
  ])('reads the same with %s', async (_how, bytes) => {
    expect(await readSequenceFile(tempFile('a.json', bytes))).toEqual(JSON.parse(text));
  });

  it.each([
    [
      'a misspelt key',
      withSteps([{ step: 'repeat', times: 2, steps: [{ ...wait, secs: 2 }] }]),
      /unknown key "secs" in steps\[0\]\.steps\[0\]/,
    ],
    ['an unknown step', withSteps([{ step: 'eval' }]), /steps\[0\]\.step: .*'wait-until'/],
    [
      'code for a number',
      withSteps([{ step: 'wait', seconds: 'process.exit()' }]),
      /steps\[0\]\.seconds: expected number/,
    ],
    [
      'a number in quotes',
      withSteps([{ step: 'set', output: 'setpoint', value: '2.5' }]),
      /steps\[0\]\.value: the number "2.5" is in quotes/,
    ],
    ['a negative wait', withSteps([{ step: 'wait', seconds: -1 }]), /steps\[0\]\.seconds: .*>=0/],
    [
      'half a lap',
      withSteps([{ step: 'repeat', times: 1.5, steps: [wait] }]),
      /steps\[0\]\.times: .*(int|whole)/,
    ],
    [
      'a misspelt key in a formula',
      withSteps([{ step: 'wait', seconds: { formula: '1', unit: 's' } }]),
      /unknown key "unit" in steps\[0\]\.seconds/,
    ],
    [
      'a decimal comma',
      '{"format": "benchline-sequence", "version": 1,\n"steps": [{"step": "wait", "seconds": 1,5}]}',
      /line 2/,
    ],
    ['a newer version', withSteps([], { version: 2 }), /version 2.*Update Benchline/],
    ['too many steps', withSteps(Array(2001).fill(wait)), /2001 steps, and the limit is 2000/],
    ['deep nesting', withSteps([nested(11)]), /nested more than 10 levels/],
    ['endless nesting', `{"steps":${'['.repeat(100_000)}`, /nested more than 100 levels/],
    ['a huge count', withSteps([{ step: 'repeat', times: 1e12, steps: [wait] }]), /times: Too big/],
  ])('with %s is refused with the cause', async (_what, content, message) => {
    await expect(readSequenceFile(tempFile('a.json', content))).rejects.toThrow(message);
  });
});

it('says where a file of another kind opens', () => {
  expect(() => parseSequence({ format: 'benchline-protocol', version: 1 })).toThrow(
    /is not a sequence file.* It is a scan protocol, which opens on the Scan screen\.$/,
  );
});
