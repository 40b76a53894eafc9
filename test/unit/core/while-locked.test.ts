import { closeSync, openSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readUserText } from '../../../main/files/user-text';
import { retryWhileLocked } from '../../../main/files/while-locked';
import { writeWholeFile } from '../../../main/files/whole-file';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { tempFile } from '../../support/temp';

/** libuv's flag for opening a file that nobody else may then open. Only Windows enforces it. */
const EXCLUSIVE = 0x10000000;

async function attempt(code: string, heldMs: number) {
  const clock = new VirtualClock();
  const outcome = await retryWhileLocked(async () => {
    if (clock.nowMs() < heldMs) throw Object.assign(new Error(code), { code });
    return 'saved';
  }, clock).catch((error) => error.code);
  return [outcome, clock.nowMs()];
}

test('a held file is waited for briefly, and other failures not at all', async () => {
  expect(await attempt('EBUSY', 300)).toEqual(['saved', 325]);
  expect(await attempt('EBUSY', Infinity)).toEqual(['EBUSY', 2025]);
  expect(await attempt('ENOSPC', 300)).toEqual(['ENOSPC', 0]);
});

test.runIf(process.platform === 'win32')('a file that is held for 300 ms is saved and read', async () => {
  const path = tempFile('bench.json', 'old');
  const hold = () => setTimeout(closeSync, 300, openSync(path, EXCLUSIVE));
  hold();
  expect(() => readFileSync(path)).toThrow(/EBUSY|EPERM/);
  await writeWholeFile(path, 'new');
  hold();
  expect(await readUserText(path)).toBe('new');
});
