import { expect, test } from 'vitest';
import { runCli } from '../../support/cli';
import { tempFile } from '../../support/temp';

test('import prints what it reads, with its notes apart, whatever the file is called', async () => {
  const { status, stdout, stderr } = await runCli([
    'import',
    tempFile('map.npy', 'Well;Dose\na01;0,5'),
    '--json',
  ]);
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toEqual({
    kind: 'plate-map',
    labels: { columns: ['Dose'], wells: [{ well: 'A1', values: ['0.5'] }] },
  });
  expect(stderr).toContain('taken as decimal marks');
});

test('import exits with 2 for a bad file, and names the line', async () => {
  const result = await runCli(['import', tempFile('focus.csv', '1,2\n3,x')]);
  expect(result).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('focus.csv, line 2'),
  });
});
