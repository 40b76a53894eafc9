import { writeFileSync } from 'node:fs';
import { DevicesPage } from '../devices/devices-page';
import { sequencesPage } from '../sequences/sequences-page';
import { expect, test, type App } from '../support/app';
import { WizardPage } from './wizard-page';

test.skip(!process.env.DOC_PICTURES, 'Set DOC_PICTURES=1 to take the pictures of the manual again.');

/** WebP is well under half of the PNG's size. With SCREENSHOTS set, the PNG is kept there too. */
async function picture({ page }: App, name: string) {
  await page.mouse.move(0, 0);
  const path = process.env.SCREENSHOTS && `${process.env.SCREENSHOTS}/${name}.png`;
  const shot = await page.screenshot({ animations: 'disabled', path });
  const url = await page.evaluate(async (base64) => {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${base64}` });
    await image.decode();
    const canvas = Object.assign(document.createElement('canvas'), {
      width: image.width,
      height: image.height,
    });
    canvas.getContext('2d').drawImage(image, 0, 0);
    return canvas.toDataURL('image/webp', 0.85);
  }, shot.toString('base64'));
  writeFileSync(`docs/images/${name}.webp`, url.split(',')[1], 'base64');
}

test('devices, live readings and an alarm', async ({ launch }) => {
  const app = await launch({ demo: true });
  const { page } = app;
  const devices = new DevicesPage(app);
  const { dialog } = devices;
  await app.goTo('Devices');
  await expect(page.getByRole('region', { name: 'Line daq' })).toContainText(/round trip/i);
  await picture(app, 'devices');

  await devices.press('Check this device: I-7060 at address 2');
  for (const name of ['Says what it is', 'Reads its inputs', 'Reports its outputs'])
    await devices.press('Yes', dialog.getByRole('group', { name, exact: true }));
  await devices.press('Switch "valve" on');
  await expect(dialog).toContainText('It reports on.');
  await picture(app, 'check');
  await page.keyboard.press('Escape');

  await devices.press('Add another device');
  await dialog
    .getByRole('combobox', { name: 'Device', exact: true })
    .selectOption({ label: 'Describe another Modbus device' });
  await dialog.getByLabel('Port or network address').first().fill('demo-modbus');
  await devices.fill({ Address: '7' });
  await devices.press('Save', dialog);
  await devices.fill({ 'Name of the profile': 'Oven' });
  await devices.press('Add an input');
  await devices.fill({ Label: 'Temperature', Register: '44097', 'Multiply by': '0.1', Unit: '°C' });
  await expect(dialog.getByRole('group', { name: 'Reading now' })).toContainText(/\d °C/);
  await picture(app, 'profile-editor');
  await devices.save();

  await app.goTo('Live');
  // These waits give the chart something to show.
  await page.waitForTimeout(30_000);
  for (let click = 0; click < 3; click++) {
    await page.getByRole('switch', { name: 'valve' }).click();
    await page.waitForTimeout(9000);
  }
  await picture(app, 'live');
  await devices.press('Alarm for pressure');
  await devices.fill({ 'Trip above': '60', Hysteresis: '5' });
  await dialog.getByLabel('When it trips, set').selectOption('valve');
  await dialog.getByLabel('Set it to').selectOption('Off');
  await picture(app, 'alarm');
});

test('a first plate, the stage and imaging', async ({ launch }) => {
  const app = await launch({ demo: true });
  const wizard = new WizardPage(app);
  await app.goTo('Scan');
  await wizard.next();
  await wizard.home();
  await wizard.drive('Drive to the simulated A1');
  await wizard.recordWell('A1');
  await expect(app.page.getByRole('group', { name: 'Live reading' })).toContainText('8.2');
  await picture(app, 'scan-origin');
  await wizard.button('Skip to review').click();
  await app.page.getByLabel('Read faster').check();
  await expect(wizard.plan).toContainText('96 wells');
  await picture(app, 'scan-review');
  await wizard.button('Start scan').click();
  await wizard.untilComplete();
  await picture(app, 'scan-run');

  await wizard.button('Start from').click();
  await app.page.getByRole('menuitem', { name: 'Coverslip, stop and shoot' }).click();
  await wizard.goToStep('Review');
  await expect(wizard.plan).toContainText(/frames/i);
  await picture(app, 'scan-imaging');
  await app.goTo('Motion');
  // A trace to show: along the row, out of one well and into the next.
  for (let step = 0; step < 14; step++) {
    await wizard.button('Jog x plus').click();
    await app.page.waitForTimeout(1200);
  }
  await picture(app, 'motion');
});

test('an ELISA, parts under test and their runs', async ({ launch }) => {
  const app = await launch({ demo: true });
  const { page } = app;
  const wizard = new WizardPage(app);
  await app.goTo('Scan');
  await wizard.button('Start from').click();
  await page.getByRole('menuitem', { name: /^ELISA/ }).click();
  await wizard.goToStep('Wells');
  await wizard.choose('Plate map');
  await page.mouse.move(...(await wizard.plateSpot('A', '1')));
  await page.mouse.down();
  await page.mouse.move(...(await wizard.plateSpot('G', '2')));
  await page.mouse.up();
  await wizard.field('First').fill('1000');
  await wizard.field('Replicates').fill('2');
  await picture(app, 'plate-map');
  await wizard.start();
  await page.getByRole('button', { name: 'Home and go on' }).click();
  await wizard.untilComplete(200_000);
  await expect(page.getByRole('table', { name: 'Samples', exact: true })).toContainText('Sample 40');
  await expect(page.getByRole('region', { name: 'Results' }).getByText('not complete')).toBeHidden();
  await picture(app, 'plate-results');

  const { button, field, panel } = sequencesPage(app);
  await app.goTo('Sequences');
  await button('Test five parts').click();
  await button('Run').click();
  for (let part = 1; part <= 5; part++) {
    await field('Serial number').fill(`SN-041${part}`);
    await page.keyboard.press('Enter');
    await expect(page.getByRole('region', { name: 'Part', exact: true }).getByRole('status')).toHaveText(
      new RegExp(`^(PASS|FAIL)Part ${part}`),
    );
  }
  await expect(panel.getByText('Completed')).toBeVisible();
  await picture(app, 'sequence-parts');
  await app.goTo('Runs');
  await expect(page.getByRole('region', { name: 'Chosen run' })).toContainText('SN-0415');
  await picture(app, 'runs');
});
