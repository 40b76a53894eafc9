import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { DraftFile } from '../../../main/wizard/draft-file';
import { tempDir, tempFile } from '../../support/temp';

const VERSION_1 = JSON.parse(readFileSync('test/fixtures/v1/scan-draft.json', 'utf8'));

test('opens an unfinished set-up of format version 1', async () => {
  const draft = await new DraftFile(dirname(tempFile('scan-draft.json', VERSION_1))).read();
  expect(draft).toMatchObject({ step: 'Wells', protocol: { plate: 'slas-384', wells: ['A1:B6'], read: [] } });
});

test('the last of several quick changes is the one kept', async () => {
  const dir = tempDir();
  const file = new DraftFile(dir);
  expect(await file.read()).toBeUndefined();
  await Promise.all(['Sample', 'Origin', 'Focus'].map((step) => file.keep({ ...VERSION_1.draft, step })));
  expect((await new DraftFile(dir).read()).step).toBe('Focus');
});

test("a newer release's set-up is refused and left untouched", async () => {
  const path = tempFile('scan-draft.json', { ...VERSION_1, version: 2 });
  const file = new DraftFile(dirname(path));
  await expect(file.read()).rejects.toMatchObject({ code: 'newer-format' });
  await file.keep(VERSION_1.draft);
  expect(JSON.parse(readFileSync(path, 'utf8')).version).toBe(2);
});

test('a rename reaches a set-up that no window has open', async () => {
  const uses = (channel, output) => ({ read: ['door', channel], lamp: { output }, analysis: { channel } });
  const protocol = { ...VERSION_1.draft.protocol, ...uses('photodiode', 'lamp') };
  const dir = dirname(tempFile('scan-draft.json', { ...VERSION_1, draft: { step: 'Wells', protocol } }));
  const [channels, outputs] = [new Map([['photodiode', 'PD']]), new Map([['lamp', 'LED']])];
  await new DraftFile(dir).rename({ channels, outputs, axes: new Map() });
  expect((await new DraftFile(dir).read()).protocol).toEqual({ ...protocol, ...uses('PD', 'LED') });
});
