import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/app';
import { test } from '../support/served';
import { addStep } from './sequences-page';

const RELAYS = ['lamp', 'pump', '', 'valve'];

test('builds the threshold experiment by clicking, runs it, and steps through another', async ({
  launch,
  served,
  tempDir,
}) => {
  const { relays, voltages } = served.world;
  const switched: string[] = [];
  relays.outputChanged.on(({ channel, value }) =>
    switched.push(`${RELAYS[channel]} ${value ? 'on' : 'off'}`),
  );
  // High until the pump has run, so that each branch is taken whatever the timing.
  voltages.setSource(3, () => (switched.includes('pump on') ? 2.5 : 7.5));
  const app = await launch({ benchFile: served.benchFile });
  const { page } = app;
  const field = (name: string) => page.getByLabel(name, { exact: true }).first();
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const panel = page.getByRole('region', { name: 'Run' });
  await app.goTo('Sequences');
  await expect(button('Run')).toBeDisabled();
  if (process.env.SCREENSHOTS) await app.check('sequences-empty');

  await test.step('build', async () => {
    await field('Name of the sequence').fill('My threshold');
    await addStep(page, 'Add step', 'Repeat');
    await field('Times, step 1').fill('20');
    await expect(page.getByText('There is nothing to repeat')).toBeVisible();
    await addStep(page, 'Add step in 1', 'Read');
    await field('Channels, step 1.1').click({ force: true });
    await page.getByRole('option', { name: 'gauge 1' }).first().click();
    await addStep(page, 'Add step in 1', 'If');
    await expect(field('Channel, step 1.2')).toHaveValue('gauge 1');
    await field('Threshold, step 1.2').fill('5,0');
    await addStep(page, 'Add step in 1.2, Then', 'Set output');
    await expect(field('Output, step 1.2.1').locator('option')).toHaveText([
      'valve',
      'lamp',
      'pump',
      'setpoint',
      'ELISA lamp',
    ]);
    await field('Output, step 1.2.1').selectOption('pump');
    await button('Copy step 1.2.1').click();
    await button('Move step 1.2.2 down').click();
    await field('Output, step 1.2.2').selectOption('lamp');
    await button('Delete step 1.2').click();
    await button('Undo').click();
    await page.getByLabel('Read faster').check();
  });

  await test.step('run', async () => {
    await button('Run').click();
    await expect(page.locator('[aria-current="step"]')).toBeVisible();
    await expect(panel.getByText('Completed')).toBeVisible({ timeout: 60_000 });
    expect(switched.slice(0, 2)).toEqual(['pump on', 'lamp on']);
    expect(switched.slice(2).sort()).toEqual(['lamp off', 'pump off']);
    expect(voltages.mask).toBe(0xff);
    await app.check('sequences-done');
    const path = join(tempDir, 'threshold.csv');
    await app.answerNextDialog(path);
    await button('Export CSV…').click();
    await button('Export').click();
    await expect(page.getByText('Exported 20 rows')).toBeVisible();
    const rows = parse(readFileSync(path), { columns: true, bom: true });
    expect(rows.map((row) => row['gauge 1 (V)'])).toEqual(['7.5', ...Array(19).fill('2.5')]);
  });

  await test.step('save, and open a sequence with a problem', async () => {
    const path = join(tempDir, 'saved.json');
    await app.answerNextDialog(path);
    await page.keyboard.press('ControlOrMeta+s');
    await expect(page.getByText(`Saved ${path}`)).toBeVisible();
    expect(JSON.parse(readFileSync(path, 'utf8')).steps[0].steps[1]).toMatchObject({
      value: 5,
      then: [{ output: 'pump' }],
      else: [{ output: 'lamp' }],
    });
    await app.answerNextDialog(join(process.cwd(), 'test/fixtures/v1/sequence.json'));
    await button('Open…').click();
    await page
      .getByRole('group', { name: 'Step 2: Home' })
      .getByText('Home', { exact: true })
      .dragTo(page.getByRole('group', { name: 'Step 4: Move' }));
    await expect(page.getByRole('group', { name: 'Step 2: Move' })).toContainText('"x" is not homed');
    await expect(button('Run')).toBeDisabled();
    await app.check('sequences-problem');
  });

  await test.step('try it on the simulator', async () => {
    await button('Try on the simulator').click();
    await expect(panel).toContainText('Load the 5 µM plate');
    await expect(page.getByRole('banner')).toContainText('Waiting for you: the sequence');
    if (process.env.SCREENSHOTS) await app.check('sequences-asking');
    await button('Continue').click();
    await expect(panel.getByText(/step (7|8|9)/)).toBeVisible();
    await button('Abort').click();
    await expect(panel.getByText('Aborted', { exact: true })).toBeVisible();
    expect(switched).toHaveLength(4);
  });

  await test.step('step through a template, across a reload, and stop all', async () => {
    await button('Start from').click();
    await page.getByRole('menuitem', { name: /^Valve cycle/ }).click();
    for (const next of ['1', '1.1', '1.2', '1.3']) {
      await button('Step').click();
      await expect(panel).toContainText(`Paused before step ${next}. `);
    }
    expect(served.valveIsOpen()).toBe(true);
    await page.reload();
    await expect(page.getByRole('group', { name: 'Step 1.3: Read' })).toHaveAttribute('aria-current', 'step');
    await expect(page.getByRole('banner')).toContainText('Paused: the sequence "Valve cycle"');
    await app.check('sequences-paused');
    await page.keyboard.press('Escape');
    await expect(panel.getByText('Aborted', { exact: true })).toBeVisible();
    expect(served.valveIsOpen()).toBe(false);
  });

  await test.step('one Home step serves every axis of a scan', async () => {
    await button('Start from').click();
    await page.getByRole('menuitem', { name: 'A new sequence' }).click();
    await addStep(page, 'Add step', 'Run scan');
    await button('Add a Home step').click();
    await expect(page.getByRole('group', { name: 'Step 1: Home' })).toContainText('xy');
    await expect(button('Add a Home step')).toBeHidden();
  });

  await test.step('a number of the scan is a formula, and is checked before the scan moves', async () => {
    await button('Change a setting, step 2').click();
    await expect(page.getByRole('menuitem', { name: 'Exposure' })).toBeHidden();
    await page.getByRole('menuitem', { name: 'Shift in X' }).click();
    await button('Use a formula for Shift in X, step 2').click();
    await field('Shift in X, step 2').fill('500 + 0 * [gauge 1]');
    await app.check('sequences-scan-step');
    await button('Run').click();
    await expect(panel).toContainText('Step 2: A1 needs the axis "x" at 514.38 mm', { timeout: 30_000 });
  });
});
