import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '../support/app';
import { test } from '../support/served';
import { addStep, sequencesPage } from './sequences-page';

const [PRESSURE, VALVE] = [2, 3];
const KPA_PER_VOLT = 20;

test('fill to 20 kPa above where it started', async ({ served, launch, tempDir }) => {
  let kPa = 35;
  served.world.voltages.setSource(PRESSURE, () => kPa / KPA_PER_VOLT);
  const switched: boolean[] = [];
  served.world.relays.outputChanged.on(({ value }) => switched.push(value));
  const app = await launch({ benchFile: served.benchFile });
  const { page } = app;
  const { button, field, panel, exportRows } = sequencesPage(app);
  const chartTop = async () => Math.max(...(await panel.getByText(/^\d+$/).allTextContents()).map(Number));
  await app.goTo('Sequences');

  await test.step('build it', async () => {
    await addStep(page, 'Add step', 'Remember');
    await field('Formula, step 1').fill('[presure]');
    await expect(page.getByText('Nothing is named "presure"')).toBeVisible();
    await field('Formula, step 1').fill('[pre');
    await page.getByRole('option', { name: '[pressure]' }).click();
    await expect(page.getByText('Now: 35 kPa')).toBeVisible();
    await addStep(page, 'Add step', 'Set output');
    await addStep(page, 'Add step', 'Wait until');
    await field('Channel, step 3').selectOption('pressure');
    await button('Use a formula for Threshold, step 3').click();
    await page.keyboard.type('[start] + 20');
    await field('Timeout, step 3').fill('10');
    await addStep(page, 'Add step', 'Set output');
    await field('State, step 4').selectOption('off');
    await addStep(page, 'Add step', 'Wait');
    await field('Time, step 5').fill('0');
    await field('Name, step 1').fill('before');
    await page.getByLabel('Read faster').check();
    await expect(field('Threshold, step 3')).toHaveValue('[before] + 20');
    await app.check('sequences-formulas');
  });

  await test.step('run it with double clicks: a pause waits for the valve to shut', async () => {
    await button('Run').dblclick();
    await expect(panel).toContainText('Running step 3.');
    kPa = 54.9;
    await button('Pause').dblclick();
    await expect(panel).toContainText('Still live: valve on.');
    await expect.poll(chartTop).toBeGreaterThan(54);
    expect(switched).toEqual([true]);
    kPa = 55.1;
    await expect(panel).toContainText('Paused before step 5.');
    expect(switched).toEqual([true, false]);
    kPa = 150;
    await expect.poll(chartTop).toBeGreaterThanOrEqual(150);
    kPa = 55.1;
    await button('Resume').dblclick();
    await expect(panel.getByText('Completed')).toBeVisible();
    const rows = await exportRows(join(tempDir, 'fill.csv'));
    expect(rows[0]).toMatchObject({ 'pressure (kPa)': '35', 'before (kPa)': '35' });
    const filling = rows.filter(({ note }) => !note.startsWith('Paused')).map((row) => row['pressure (kPa)']);
    expect(filling.slice(-2)).toEqual(['54.9', '55.1']);
    expect(switched).toEqual([true, false]);
  });

  await test.step('paused with the valve open, it offers the safe states', async () => {
    for (const next of ['1', '2', '3']) {
      await button('Step').click();
      await expect(panel).toContainText(`Paused before step ${next}.`);
    }
    await app.check('sequences-live');
    await button('Set safe states').dblclick();
    await expect(panel).toContainText('Going on sets valve on again.');
    await expect.poll(served.valveIsOpen).toBe(false);
    await button('Resume').click();
    await expect(panel).toContainText('Running step 3.');
    expect(served.valveIsOpen()).toBe(true);
    served.world.relays.powerCycle();
    await expect(panel).toContainText(/Failed.*Step 3: .*"valve"/);
  });

  await test.step('a rename carries through, and without its scaling it does not run', async () => {
    await app.goTo('Devices');
    await button('Edit pressure').click();
    const dialog = page.getByRole('dialog');
    await dialog.getByRole('textbox', { name: 'Name' }).fill('tank');
    await dialog.getByText('None', { exact: true }).click();
    await dialog.getByRole('button', { name: 'Save' }).click();
    await expect(dialog).toBeHidden();
    await app.goTo('Sequences');
    await expect(field('Formula, step 1')).toHaveValue('[tank]');
    await expect(page.getByRole('group', { name: 'Step 3: Wait until' })).toContainText(
      'This step was written in kPa, but "tank" is now in V.',
    );
    await expect(button('Run')).toBeDisabled();
    if (process.env.SCREENSHOTS) await app.check('sequences-stale-unit');
    await button('Use the new unit').first().click();
    await expect(page.getByText('Now: 2.755 V')).toBeVisible();
    await field('Threshold, step 3').fill('[before] + 1');
    await expect(button('Run')).toBeDisabled();
    await button('Use the new unit').click();
    await expect(page.getByRole('group', { name: 'Step 3: Wait until' })).not.toContainText('kPa');
    await expect(button('Run')).toBeEnabled();
  });
});

test('test five parts', async ({ served, launch, tempDir }) => {
  // Each part's pressure once it is filled, and after it has stood.
  const PARTS = [
    { serial: '000417', filled: 70, later: 68.5, verdict: 'PASS' },
    { serial: '=A-2', filled: 72, later: 64, verdict: 'FAIL' },
    { serial: 'SN 3/ä', filled: 80, later: 75, verdict: 'PASS' },
    { serial: 'SN-4', filled: 95, later: 95, verdict: 'FAIL' },
    { serial: 'SN-5', filled: 61, later: 61, verdict: 'PASS' },
  ];
  let kPa = 0;
  served.world.voltages.setSource(PRESSURE, () => kPa / KPA_PER_VOLT);
  let opened = 0;
  served.world.relays.outputChanged.on(({ channel, value }) => {
    if (channel === VALVE && value) kPa = PARTS[opened++ % PARTS.length].filled;
  });
  const mine = { pressure: 'fixture', valve: 'inlet' };
  const renamed = (items) => items.map((item) => ({ ...item, name: mine[item.name] ?? item.name }));
  const { inputs, outputs } = served.config;
  writeFileSync(
    served.benchFile,
    JSON.stringify({ ...served.config, inputs: renamed(inputs), outputs: renamed(outputs) }),
  );
  const app = await launch({ benchFile: served.benchFile });
  const { page } = app;
  const { button, field, panel, exportRows } = sequencesPage(app);
  const verdict = page.getByRole('region', { name: 'Part', exact: true });
  await app.goTo('Sequences');

  await test.step('the template asks for my names, and takes my limits', async () => {
    await button('Test five parts').click();
    const dialog = page.getByRole('dialog', { name: 'Match the names to your bench' });
    await expect(dialog.getByLabel('valve').locator('option')).toHaveText([
      /^Choose/,
      'inlet',
      'lamp',
      'pump',
      'ELISA lamp',
    ]);
    await dialog.getByLabel('pressure (kPa)').selectOption('fixture');
    await dialog.getByLabel('valve').selectOption('inlet');
    await app.check('sequences-match');
    await button('Use these').dblclick();
    await expect(field('Formula, step 1.1.7')).toHaveValue('[start] - [fixture]');
    await field('Upper limit, step 1.1.7').fill('5');
    await field('Name, step 1.1.7').fill('leak');
    await button('Delete step 1.1.6').dblclick();
    await addStep(page, 'Add step in 1.1', 'Ask the operator');
    await field('Message, step 1.1.7').fill('Torque of the cap');
    await field('Kind of answer, step 1.1.7').selectOption('for a number');
    await field('Name, step 1.1.7').fill('torque');
    await field('Unit, step 1.1.7').fill('N m');
    await button('Move step 1.1.7 up').click();
    if (process.env.SCREENSHOTS) await app.check('sequences-parts');
  });

  await test.step('each part gets its verdict, with the keyboard alone', async () => {
    await button('Run').click();
    for (const [index, part] of PARTS.entries()) {
      await expect(field('Serial number')).toBeFocused();
      // A reader types wherever the focus is, and its Enter must not press a button.
      if (index === 1) await page.getByRole('heading', { name: 'Sequences' }).click();
      if (index === 2) await button('Abort').focus();
      await page.keyboard.type(`${part.serial}\n`);
      await expect(panel).toContainText('Torque of the cap');
      await expect(verdict.getByRole('status')).toHaveText(`TestingPart ${index + 1}${part.serial}`);
      await expect(field('Answer')).toBeFocused();
      kPa = part.later;
      await page.keyboard.type(`${index},5\n`);
      await expect(verdict.getByRole('status')).toHaveText(`${part.verdict}Part ${index + 1}${part.serial}`);
      await expect(verdict.getByRole('row', { name: /^leak/ })).toContainText(
        `${part.filled - part.later} kPaat most 5 kPa`,
      );
      if (index === 3) await app.check('sequences-verdict');
    }
    await expect(panel.getByText('Completed')).toBeVisible();
    await expect(verdict).toContainText('Parts: 3 passed, 2 failed.');
    if (process.env.SCREENSHOTS) await app.check('sequences-parts-done');
  });

  await test.step('the CSV has them as columns', async () => {
    const rows = await exportRows(join(tempDir, 'parts.csv'));
    const columns = [
      'part',
      'serial',
      'fill (kPa)',
      'fill result',
      'leak (kPa)',
      'leak high (kPa)',
      'leak result',
      'verdict',
    ];
    expect(rows.filter((row) => row.verdict).map((row) => columns.map((heading) => row[heading]))).toEqual([
      ['1', '000417', '70', 'PASS', '1.5', '5', 'PASS', 'PASS'],
      ['2', "'=A-2", '72', 'PASS', '8', '5', 'FAIL', 'FAIL'],
      ['3', 'SN 3/ä', '80', 'PASS', '5', '5', 'PASS', 'PASS'],
      ['4', 'SN-4', '95', 'FAIL', '0', '5', 'PASS', 'FAIL'],
      ['5', 'SN-5', '61', 'PASS', '0', '5', 'PASS', 'PASS'],
    ]);
    expect(rows.flatMap((row) => row['torque (N m)'] || [])).toEqual(['0.5', '1.5', '2.5', '3.5', '4.5']);
  });

  await test.step('Runs finds a serial number', async () => {
    await app.goTo('Runs');
    const runs = page.getByRole('list', { name: 'Runs' }).getByRole('listitem');
    await page.getByLabel('Search runs').fill('SN-6');
    await expect(runs).toHaveCount(0);
    await page.getByLabel('Search runs').fill('sn-4');
    await runs.first().click();
    const chosen = page.getByRole('region', { name: 'Chosen run' });
    await expect(chosen.getByRole('row', { name: /SN-4/ })).toHaveText([
      /FAILfill95kPa5090FAIL/,
      /FAILleak0kPa5PASS/,
    ]);
    if (process.env.SCREENSHOTS) await app.check('sequences-found');
    await chosen.getByRole('tab', { name: 'Table' }).click();
    await expect(chosen.getByRole('columnheader')).toContainText([/serial/i, /leak \(kPa\)/i, /verdict/i]);
    await expect(chosen.getByRole('cell', { name: '000417' }).first()).toBeVisible();
  });

  await test.step('a serial number that is read twice is pointed out', async () => {
    await app.goTo('Sequences');
    await button('Run').click();
    await field('Serial number').fill('SN-4');
    await field('Serial number').press('Enter');
    await field('Answer').fill('1');
    await field('Answer').press('Enter');
    await field('Serial number').fill('SN-4');
    await field('Serial number').press('Enter');
    await expect(verdict).toContainText('SN-4 was tested before, as part 1: ');
    if (process.env.SCREENSHOTS) await app.check('sequences-repeated');
    await button('Abort').click();
    await expect(panel.getByText('Aborted', { exact: true })).toBeVisible();
  });
});
