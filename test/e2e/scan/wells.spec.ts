import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { demoWellCentreMm, demoWellVolts } from '../../../main/simulator/demo-plate';
import { parseWell } from '../../../shared/plate/wells';
import { plugGamepad } from '../motion/fake-gamepad';
import { expect } from '../support/app';
import { test } from '../support/served';
import { holdNextScan } from './hold-scan';
import { WizardPage } from './wizard-page';

const NEAR_ENOUGH_MM = 1.5;

test('a well scan, from an origin recorded by gamepad to the CSV', async ({ launch, served, tempDir }) => {
  const { world } = served;
  const stageMm = (axis: 'x' | 'y') => world.ascii[axis].physicalAt(world.clock.nowMs());
  const app = await launch({ benchFile: served.benchFile });
  const { page } = app;
  const wizard = new WizardPage(app);
  const startAndPause = async (button: string) => {
    const release = await holdNextScan(app);
    await wizard.button(button).click();
    await expect(page.getByRole('banner')).toContainText('Running: the scan "New scan"');
    await wizard.button('Pause').click();
    await expect(wizard.status).toHaveText(/^Paus/);
    await release();
    await expect(wizard.status).toHaveText('Paused');
    await expect(page.getByRole('banner')).toContainText('Paused: the scan "New scan"');
  };
  await app.goTo('Scan');

  await test.step('a bad plate map is refused with its line, and a good one is taken', async () => {
    const path = join(tempDir, 'map.csv');
    writeFileSync(path, 'Well;Dose\nA1;1\nK1;2');
    await wizard.withFile('Import a file…', path);
    await expect(page.getByText('line 3: K1 is not on the plate')).toBeVisible();
    await wizard.button('Cancel').click();
    writeFileSync(path, 'Plate 7\n\nWell;Dose;Drug\na01;0,5;<b>x</b>\nB2;2;y');
    await wizard.import('Import a file…', path);
    await expect(wizard.button('Remove the map')).toBeVisible();
    writeFileSync(path, 'name,x_mm,y_mm\np1,10,10\np2,20,10');
    await wizard.import('Import a file…', path);
    await expect(page.getByText('The plate map was for the other plate, and is removed.')).toBeVisible();
    await wizard.button('Undo').click();
    await wizard.goToStep('Review');
    await expect(page.getByRole('alert')).toContainText('The origin is not recorded yet');
    await expect(wizard.button('Start scan')).toBeDisabled();
    await wizard.button('Go to the Origin step').click();
  });

  await test.step('the gamepad drives to A1 and records it', async () => {
    await wizard.button('Record A1').click();
    await expect(page.getByText('is not homed').last()).toBeVisible();
    await wizard.button('Dismiss').click();
    await wizard.home();
    const pad = await plugGamepad(page);
    const [x, y] = demoWellCentreMm(0, 0);
    for (const [axis, targetMm] of [
      ['x', x],
      ['y', y],
    ] as const) {
      // A busy machine overshoots, so each further try is gentler.
      for (
        let tilt = 0.8;
        Math.abs(targetMm - stageMm(axis)) > NEAR_ENOUGH_MM;
        tilt = Math.max(0.35, 0.7 * tilt)
      ) {
        const way = Math.sign(targetMm - stageMm(axis));
        await pad.tiltUntil({ [axis]: way * tilt }, () => way * (targetMm - stageMm(axis)) < 1);
        await pad.release();
        await expect.poll(() => world.ascii[axis].isMoving).toBe(false);
      }
    }
    await pad.pressRecord();
    await expect(wizard.recorded('A1')).toContainText(/X \d/);
    const recordedMm = (await wizard.recorded('A1').innerText()).match(/\d+\.\d+/g).map(Number);
    expect(recordedMm).toEqual([expect.closeTo(stageMm('x'), 2), expect.closeTo(stageMm('y'), 2)]);
    await expect(page.getByRole('group', { name: 'Live reading' })).toContainText('8.2');
    await app.check('scan-origin');
  });

  await test.step('wells are chosen by typing, heading, drag, click and keyboard', async () => {
    await wizard.next();
    const wells = wizard.field('Wells');
    await wells.fill('a01:H13');
    await expect(page.getByText('is not on this plate')).toBeVisible();
    await expect(page.getByText('96 of 96 wells')).toBeVisible();
    await wizard.button('None').click();
    await page.mouse.click(...(await wizard.plateSpot('A', '')));
    await expect(wells).toHaveValue('A1:A12');
    await page.mouse.move(...(await wizard.plateSpot('A', '12')));
    await page.mouse.down();
    await page.mouse.move(...(await wizard.plateSpot('B', '5')));
    await page.mouse.up();
    await page.mouse.click(...(await wizard.plateSpot('B', '1')));
    for (const key of ['ArrowRight', 'Shift+ArrowRight', 'Shift+ArrowRight']) await page.keyboard.press(key);
    await expect(wells).toHaveValue('A1:B4');
    // The dialog's button lies over row H, which the second press of a double click must leave alone.
    await wizard.button('Stage travel…').click();
    await wizard.button('Cancel').dblclick({ delay: 80, position: { x: 20, y: 4 } });
    await expect(page.getByRole('dialog')).toBeHidden();
    await expect(wells).toHaveValue('A1:B4');
    await wizard.next();
    await page.getByLabel("Disable the modules' other channels").check();
    await wizard.field('Settle time').fill('150 ms');
    await wizard.next();
    await expect(wizard.field('Settle time')).toBeFocused();
    await wizard.field('Settle time').fill('150,0');
  });

  await test.step('a paused scan is still there after a reload, and goes on', async () => {
    await wizard.goToStep('Review');
    await expect(wizard.plan).toContainText('8 wells');
    await app.check('scan-review');
    await startAndPause('Start scan');
    await page.reload();
    await expect(page.getByRole('banner')).toContainText('Paused: the scan "New scan"');
    await expect(wizard.status).toHaveText('Paused');
    await wizard.button('Resume').click();
    await wizard.untilComplete();
    await page.mouse.move(...(await wizard.plateSpot('A', '1')));
    await expect(page.getByText(/^A1 · 8\.2\d* V · Dose: 0\.5, Drug: <b>x<\/b>$/)).toBeVisible();
    await app.check('scan-run');
  });

  await test.step('the CSV has the right value and labels for each well, in snake order', async () => {
    const rows = await wizard.exportCsv(join(tempDir, 'plate.csv'));
    expect(rows.map(({ well }) => well).join(' ')).toBe('A1 A2 A3 A4 B4 B3 B2 B1');
    for (const row of rows) {
      const well = parseWell(row.well);
      expect(Number(row['photodiode (V)'])).toBeCloseTo(demoWellVolts(well.row, well.column), 2);
    }
    expect(rows[6]).toMatchObject({ Dose: '2', Drug: 'y' });
  });

  await test.step('another scan is aborted, and the rest is read', async () => {
    await wizard.goToStep('Review');
    await wizard.field('Sample ID').fill('plate 2');
    await startAndPause('Start scan');
    await wizard.button('Abort').click();
    await wizard.button('Abort scan').click();
    await expect(wizard.status).toHaveText('Scan aborted');
    await wizard.button('Read the rest').click();
    await wizard.untilComplete();
    await expect(page.getByText('8 of 8 wells')).toBeVisible();
  });

  await test.step('it runs again with no new set-up, and a sample ID goes to one run only', async () => {
    await expect(wizard.field('Sample ID for the next scan')).toHaveValue('');
    await wizard.field('Sample ID for the next scan').fill('plate 3');
    await app.goTo('Live');
    await wizard.button('Record').click();
    await wizard.button('Stop recording').click();
    await app.goTo('Scan');
    await startAndPause('Run again');
    await wizard.button('Resume').click();
    await wizard.untilComplete();
    await wizard.button('Show in Runs').click();
    await expect(page.getByRole('list', { name: 'Runs' }).getByRole('listitem')).toHaveText([
      /Scan.*Completed(Simulated)?plate 3$/,
      /Recording.*Completed(Simulated)?$/,
      /Scan.*Completed(Simulated)?plate 2$/,
      /Scan.*Completed(Simulated)?$/,
    ]);
    await app.goTo('Scan');
  });

  await test.step('the set-up is saved on request, is there after a restart, and comes back after opening another', async () => {
    const path = join(tempDir, 'protocol.json');
    await wizard.withFile('Save…', path);
    await expect(page.getByText(`Saved ${path}`)).toBeVisible();
    expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({
      wells: ['A1:B4'],
      settleMs: 150,
      narrowChannels: true,
    });
    await app.close();
    const again = new WizardPage(await launch({ benchFile: served.benchFile, dataDir: app.dataDir }));
    await again.app.goTo('Scan');
    await expect(again.plan).toContainText('8 wells');
    await again.withFile('Open…', resolve('examples/continuous_slide.json'));
    await expect(again.page.getByText('above the Nyquist speed of 15.118 mm/s')).toBeVisible();
    await again.button('Undo').click();
    await expect(again.plan).toContainText('8 wells');
  });
});
