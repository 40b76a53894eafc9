import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/app';
import { test } from '../support/served';

test('a module and a stage are checked by clicking, and the result is saved', async ({
  launch,
  served,
  tempDir,
}) => {
  const app = await launch({ benchFile: served.benchFile });
  const { page } = app;
  const dialog = page.getByRole('dialog');
  const press = (step: string, name: string) =>
    dialog.getByRole('group', { name: step, exact: true }).getByRole('button', { name, exact: true }).click();
  await app.goTo('Devices');

  await page.getByRole('button', { name: 'Check this device: I-7060 at address 2' }).click();
  await press('Says what it is', 'Yes');
  await press('Reads its inputs', 'Yes');
  await press('Reports its outputs', 'Yes');
  await press('"valve" changes', 'Switch "valve" on');
  await expect(dialog).toContainText('It reports on.');
  await app.check('check-module');
  await press('"valve" changes', 'No');
  await expect(dialog.getByRole('status')).toHaveText('4 passed, 1 failed, 7 to do');
  const path = join(tempDir, 'check.json');
  await app.answerNextDialog(path);
  await dialog.getByRole('button', { name: 'Save the result' }).click();
  await expect(page.getByText('check.json')).toBeVisible();
  const { steps, simulated } = JSON.parse(readFileSync(path, 'utf8'));
  expect([simulated, steps[4].status]).toEqual([true, 'fail']);
  expect(steps[4].wire).toContainEqual([expect.any(Number), 'sent', '#021301\r']);

  // Closed halfway, it leaves the valve shut and can be taken up again.
  expect(served.world.relays.output(3)).toBe(true);
  await page.keyboard.press('Escape');
  await expect.poll(() => served.world.relays.output(3)).toBe(false);
  await page.getByRole('button', { name: 'Check this device: I-7060 at address 2' }).click();
  await expect(dialog.getByRole('status')).toHaveText('4 passed, 1 failed, 7 to do');
  await page.keyboard.press('Escape');

  await page
    .getByRole('region', { name: 'Line stage' })
    .getByRole('button', { name: /^Check this device/ })
    .first()
    .click();
  await press('Says what it is', 'Yes');
  await press('Knows the travel of "x"', 'Yes');
  await press('Knows the travel of "y"', 'Yes');
  await press('"x" homes', 'Home "x"');
  await press('"x" homes', 'Yes');
  await press('"x" moves the right distance', 'Move "x" by 10 mm');
  await expect(dialog).toContainText('It reports going from 0 mm to 10 mm.');
  await app.check('check-stage');
});
