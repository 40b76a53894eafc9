import { expect, it } from 'vitest';
import { startCli } from '../../support/cli';
import { tempFile } from '../../support/temp';
import { csvRecords } from '../../unit/runs/support';

it('takes serial numbers and answers from standard input until it ends, and exits 1 for a failed part', async () => {
  const steps = [
    { step: 'ask', message: 'Mass', for: 'number', name: 'mass', unit: 'g' },
    { step: 'check', name: 'net', value: { formula: '[mass] - 2' }, low: 9, high: 11, unit: 'g' },
  ];
  const sequence = tempFile('s.json', {
    format: 'benchline-sequence',
    version: 1,
    steps: [{ step: 'repeat', forever: true, steps: [{ step: 'part', steps }] }],
  });
  const { child, done } = startCli(['run', '--demo', sequence]);
  child.stdin.end('\uFEFFSN-1\r\n12,5\r\nSN-2\r\n14\r\n');
  const { status, stdout, stderr } = await done;
  expect(csvRecords(stdout).filter(({ verdict }) => verdict)).toMatchObject([
    { serial: 'SN-1', 'net (g)': '10.5', verdict: 'PASS' },
    { serial: 'SN-2', 'net (g)': '12', verdict: 'FAIL' },
  ]);
  expect(stderr).toContain('Parts: 1 passed, 1 failed, 0 incomplete.');
  expect(status).toBe(1);
});
