import { buildSync } from 'esbuild';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { previewImport } from '../../../main/importers/import-file';
import { readProtocolFile } from '../../../main/scan/protocol-file';
import { readAside } from '../../../main/wizard/read-aside';
import { toFault } from '../../../shared/errors';
import { tempDir } from '../../support/temp';

test('a thread gives what the readers give, refusals included', async () => {
  const script = join(tempDir(), 'reader-thread.cjs');
  buildSync({
    entryPoints: ['app/electron/reader-thread.ts'],
    outfile: script,
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
  });
  const [map, protocol] = ['examples/plate-map.csv', 'examples/wells_96.json'];
  expect(await readAside(script, { reader: 'preview', path: map })).toEqual(await previewImport(map));
  expect(await readAside(script, { reader: 'protocol', path: protocol })).toEqual(
    await readProtocolFile(protocol),
  );
  const options = { plate: { rows: 1, columns: 1 } };
  expect(await readAside(script, { reader: 'preview', path: map, options })).toMatchObject({
    fault: { code: 'invalid-file', message: expect.stringContaining('is not on the plate') },
  });
  await expect(readAside(script, { reader: 'protocol', path: map })).rejects.toMatchObject({
    code: 'invalid-file',
  });
});

test('a thread that dies is our fault, and does not blame the file', async () => {
  const script = join(tempDir(), 'reader-thread.cjs');
  writeFileSync(script, 'require("a-package-left-out")');
  const fault = await readAside(script, { reader: 'preview', path: 'map.csv' }).catch(toFault);
  expect(fault).toMatchObject({
    code: 'internal',
    message: expect.stringContaining("Cannot find module 'a-package-left-out'"),
    details: { stack: expect.stringContaining('    at ') },
  });
  expect(fault.message).not.toContain('map.csv');
});
