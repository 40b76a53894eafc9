import { expect, test } from 'vitest';
import { equipmentOf, checkSequence } from '../../../main/sequence/check-sequence';
import { demo, f, part, remember, sequenceOf } from './rig';

const computed = [
  { name: 'volume', formula: 'total([gauge 1] / 60)', unit: 'L' },
  { name: 'volume in mL', formula: '1000 * [volume]', unit: 'mL' },
  { name: 'flow', formula: 'rate([volume])', unit: 'L/s' },
];
const check = (fields) => ({ step: 'check', low: 1, ...fields });

test.each([
  ['a check of a total', [check({ channel: 'volume' })], 'volume'],
  ['a check of what is worked out from one', [check({ value: f('[volume in mL] / 2') })], 'volume in mL'],
  [
    'a wait for one',
    [
      { step: 'wait-until', channel: 'volume', is: 'above', value: 1, timeoutS: 9 },
      check({ channel: 'flow' }),
    ],
    'volume',
  ],
  ['no difference', [remember('before', '[volume]'), check({ value: f('[volume] - [before]') })], undefined],
  ['no rate', [check({ channel: 'flow' })], undefined],
])('%s is said to include earlier parts', async (_, steps, name) => {
  const { bench } = await demo({}, { computed });
  const problems = await checkSequence(bench, sequenceOf([part(...steps)]), await equipmentOf(bench, []));
  const message = expect.stringContaining(`"${name}" does not start from 0`);
  expect(problems).toEqual(name ? [{ number: '1.1', level: 'warning', message }] : []);
});
