import { copyFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '../support/app';

test('records, finds, reopens, exports, repeats and deletes runs', async ({ launch, tempDir }) => {
  const dataDir = join(tempDir, 'data');
  mkdirSync(dataDir);
  copyFileSync('test/fixtures/v1/runs.sqlite', join(dataDir, 'runs.sqlite'));
  const app = await launch({ demo: true, dataDir });
  const { page } = app;
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const tab = (name: string) => page.getByRole('tab', { name }).click();
  const list = page.getByRole('list', { name: 'Runs' }).getByRole('listitem');
  const chosen = page.getByRole('region', { name: 'Chosen run' });

  await test.step('record', async () => {
    await app.goTo('Live');
    await button('Recording options').click();
    await page.getByLabel('Name', { exact: true }).fill('<b>Leak test</b>');
    await page.getByLabel('Operator').fill('night shift');
    await button('Record').click();
    await expect(page.getByText(/s, \d\d+ rows/)).toBeVisible();
    await button('Stop recording').click();
    await button('Open run 4').click();
    await expect(list).toHaveText([
      /<b>Leak test<\/b>.*CompletedSimulated/,
      /Overnight.*Interrupted/,
      /Dark check.*Pass/,
      /Two wells/,
    ]);
    await expect(chosen.getByRole('button', { name: /pressure/ })).toBeVisible();
    await app.check('runs-chart');
  });

  await test.step('annotate and search', async () => {
    await tab('Notes and details');
    await expect(chosen.getByRole('table', { name: 'Channels' })).toContainText('20 × reading, in kPa');
    await expect(chosen.getByRole('table', { name: 'Devices' })).toContainText('I-7017');
    await chosen.getByLabel('Notes', { exact: true }).fill('New flange');
    await app.check('runs-details');
    await app.clickMenu('View', 'Live');
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('Live');
    await app.goTo('Runs');
    await page.getByLabel('Search runs').fill('flange NIGHT');
    await expect(list).toHaveText([/Leak test/]);
    await page.getByLabel('To', { exact: true }).fill('2026-01-15');
    await button('Show all runs').click();
    await list.filter({ hasText: 'Overnight' }).click();
    await tab('Events');
    await expect(chosen).toContainText('Door opened');
    await page.getByLabel('Search runs').fill('s-1');
    await expect(list).toHaveText([/Two wells/]);
  });

  await test.step('reopen and export a scan', async () => {
    await expect(chosen.getByLabel('Heat map').last()).toBeVisible();
    if (process.env.SCREENSHOTS) await app.check('runs-plate');
    await tab('Table');
    await expect(chosen.getByRole('row')).toHaveText([
      /photodiode \(V\)/,
      /A1.*blank0.125 ± 0.002/,
      /A2.*missing23.3811.24photodiode: over range/,
    ]);
    if (process.env.SCREENSHOTS) await app.check('runs-table');
    await button('Export CSV…').click();
    await page.getByLabel('Shaped like the plate').check();
    await page.getByLabel('Semicolons').check();
    await app.answerNextDialog(join(tempDir, 'gone', 'plate.csv'));
    await button('Export').click();
    await expect(page.getByRole('dialog')).toContainText('its folder does not exist');
    await app.check('runs-export');
    await app.answerNextDialog(join(tempDir, 'plate.csv'));
    await button('Export').click();
    await expect(page.getByText('Exported 8 rows')).toBeVisible();
    expect(readFileSync(join(tempDir, 'plate.csv'), 'utf8').split('\n')[1]).toBe(
      'photodiode (V);1;A;0,125;;;;;;;;;;;;A2: over range',
    );
    expect(existsSync(join(tempDir, 'plate.run.json'))).toBe(true);
  });

  await test.step('a scan that is run again is made by whoever is at the bench now', async () => {
    await button('Run again').click();
    await page.getByRole('dialog').getByRole('button').last().click();
    await expect(page.getByLabel('Operator')).toHaveValue('night shift');
    await expect(page.getByLabel('Sample ID')).toHaveValue('S-1');
    await app.goTo('Runs');
  });

  await test.step('delete, after being asked', async () => {
    await button('Delete').click();
    await button('Cancel').click();
    await expect(list).toHaveCount(1);
    await button('Delete').click();
    await button('Delete run').click();
    await button('Show all runs').click();
    await expect(list).toHaveCount(3);
  });

  await test.step('run a sequence again, on a bench that has changed', async () => {
    await list.filter({ hasText: 'Dark check' }).click();
    await expect(chosen.getByRole('heading', { name: 'Dark check' })).toBeVisible();
    await button('Run again').click();
    await expect(page.getByRole('dialog')).toContainText('The bench was real, and is now simulated.');
    await button('Go on').click();
    await expect(page.getByLabel('Upper limit, step 1', { exact: true })).toHaveValue('0.2');
  });
});
